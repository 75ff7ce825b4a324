import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Keypair, paymentIntent } from "barewire/intents";
import { expect, test } from "vitest";
import { folder, shell, startSandbox } from "../helpers/cli.ts";

const url = await startSandbox();
const faultyUrl = await startSandbox("--fault", "internal=1", "--seed", "7");
const [payment] = JSON.parse(readFileSync("test/vectors/intents.json", "utf8")).vectors;
const { destination, idempotencyKey } = payment.options;
const PAY = `barewire code pay 0.25 usd ${destination}`;

test("keygen writes a private file, and never overwrites one", async () => {
  const { stdout } = shell("barewire code keygen key.json");
  const text = readFileSync(join(folder, "key.json"), "utf8");
  expect(stdout).toBe(`address: ${(await Keypair.fromSecretKey(text)).address}\n`);
  expect(statSync(join(folder, "key.json")).mode & 0o777).toBe(0o600);
  expect(shell("barewire code keygen key.json")).toMatchObject({ status: 1, stdout: "" });
  expect(readFileSync(join(folder, "key.json"), "utf8")).toBe(text);
});

test.each([
  ["", { env: { BAREWIRE_IDEMPOTENCY_KEY: idempotencyKey } }],
  ["--idempotency-key-file -", { input: `${idempotencyKey}\r\n` }],
  ["--client-secret-file -", { input: payment.clientSecret, env: { BAREWIRE_IDEMPOTENCY_KEY: "another" } }],
])("a dry run %s gives the SDK's envelope", (flags, options) => {
  expect(shell(`${PAY} --dry-run --out hex ${flags}`, options).stdout).toBe(`${payment.envelope}\n`);
});

const idOf = async (key) =>
  (await paymentIntent({ amount: 0.25, currency: "usd", destination, idempotencyKey: key })).id;

test.each([
  ["a byte-order mark", "\ufefforder 7\r\n"],
  ["UTF-16", Buffer.from("\ufefforder 7\r\n", "utf16le")],
])("an idempotency key file with %s gives the plain key's id", async (_, input) => {
  const { stdout, stderr } = shell(`${PAY} --dry-run --json --idempotency-key-file -`, { input });
  expect([JSON.parse(stdout).id, stderr]).toEqual([await idOf("order 7"), ""]);
});

test.each([
  ["hunter2\n", "a blank line"],
  ["hunter2 ", "white space"],
  ["\thunter2", "white space"],
  ["hunter2\u200b", "an invisible character"],
  ["hunter2\ufeff", "a byte-order mark"],
])("the idempotency key %j keeps its id, with a warning", async (key, problem) => {
  const fromFile = shell(`${PAY} --dry-run --json --idempotency-key-file -`, { input: `${key}\n` });
  const fromVariable = shell(`${PAY} --dry-run --json`, { env: { BAREWIRE_IDEMPOTENCY_KEY: key } });
  for (const { stdout, stderr } of [fromFile, fromVariable]) {
    expect(JSON.parse(stdout).id).toBe(await idOf(key));
    expect(stderr).toContain(problem);
    expect(stderr).not.toContain("hunter2");
  }
});

test("a client secret with a trailing space is refused", () => {
  const result = shell(`${PAY} --dry-run --client-secret-file -`, { input: `${payment.clientSecret} \n` });
  expect(result).toMatchObject({ status: 1, stdout: "" });
});

test("a dry run sends nothing, and send takes its request", () => {
  const { id, request } = JSON.parse(shell(`${PAY} --dry-run --json --url ${url}`).stdout);
  const exists = () => JSON.parse(shell(`barewire code status ${id} --url ${url} --json`).stdout).exists;
  expect(exists()).toBe(false);
  expect(shell(`barewire code send ${request} --url ${url}`).status).toBe(0);
  expect(exists()).toBe(true);
});

test("pay passes on its fees and registers its webhook", async () => {
  const fee = { destination: (await Keypair.generate()).address, basisPoints: 50 };
  const script = `${PAY} --fee ${fee.destination}=50 --webhook ${url}/hook --url ${url} --json`;
  const { id, clientSecret } = JSON.parse(shell(script).stdout);
  expect(id).toBe((await paymentIntent({ amount: 0.25, currency: "usd", destination, fees: [fee], clientSecret })).id);
  const again = shell(script, { env: { BAREWIRE_CLIENT_SECRET: clientSecret } });
  expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining("ALREADY_REGISTERED") });
});

test("a login ends with its user", async () => {
  const env = { BAREWIRE_KEY: `[${(await Keypair.generate()).exportSecretKey()}]` };
  const { id } = JSON.parse(shell(`barewire code login example.com --url ${url} --json`, { env }).stdout);
  const { user } = await (await fetch(`${url}/sandbox/approve/${id}`, { method: "POST" })).json();
  expect(shell(`barewire code status ${id} --user --url ${url}`, { env }).stdout).toContain(`user: ${user}\n`);
});

test.each([
  [PAY, 2, "--url is required"],
  ["barewire code login example.com --dry-run", 2, "a key is required"],
  ["barewire code login example.com --dry-run --key=hunter2", 2, "use --key-file"],
  ["barewire code login example.com --dry-run --key-file hunter2", 1, "--key-file: no such file"],
  ["barewire code login example.com hunter2 --dry-run", 2, "too many arguments"],
  [`barewire code pay -1 usd ${destination} --dry-run`, 1, "above zero"],
  ["barewire code send 0801 --dry-run", 1, "--method"],
  ["barewire code send 0801 --method MicroPayment.getStatus --url $URL", 1, "the server refused the call"],
])("%s exits %i", (script, status, message) => {
  const result = shell(script, { env: { URL: url } });
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toContain("hunter2");
});

test("the sandbox takes faults, and refuses a kind or a share that is wrong", () => {
  expect(shell(`barewire code status ${destination} --url ${faultyUrl}`).stderr).toContain("[internal]");
  expect(shell("barewire code sandbox --fault internal=10").stderr).toContain("a share from 0 to 1");
  expect(shell("barewire code sandbox --fault lost-reply=1").stderr).toContain('there is no fault "lost-reply"');
});
