import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { Keypair } from "barewire/intents";
import { serve } from "barewire/node";
import {
  assertHas,
  certificate,
  collect,
  echoServer,
  echoWeb,
  readExpected,
  shop,
  stored,
  temporaryFolder,
} from "./support.js";

const require = createRequire(import.meta.url);
const { bin, version } = require("barewire/package.json");
const program = join(dirname(require.resolve("barewire/package.json")), bin.barewire);
const { address, order, payment, login, withFeeAndLogin } = readExpected("intents.json");

process.chdir(temporaryFolder());
cpSync(stored(""), ".", { recursive: true });
writeFileSync("shop.binpb", shop.toDescriptorSet());
writeFileSync("typedef.json", '{"1": {"type": "int", "name": "amount"}}');
writeFileSync("order.txt", `${order.idempotencyKey}\n`);
writeFileSync("secret.txt", `${payment.clientSecret}\n`);
writeFileSync("token.txt", "a-token\n");

/** Words are split at spaces, except inside single quotes. */
function start(line, env) {
  const args = line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ""));
  const child = spawn(process.execPath, [program, ...args], { env: { ...process.env, ...env } });
  child.stdin.on("error", () => {});
  return child;
}

/** Checks the exit code, and the output against a text, a pattern, or some keys of its JSON. */
async function run(line, expected, { input, env, status = 0 } = {}) {
  const child = start(line, env);
  child.stdin.end(input);
  const read = async (stream) => Buffer.concat(await collect(stream)).toString();
  const [stdout, stderr, [code]] = await Promise.all([read(child.stdout), read(child.stderr), once(child, "close")]);
  const report = `barewire ${line}\nexit code ${code}\n${stdout}${stderr}`;
  assert.equal(code, status, report);
  if (typeof expected === "string") assert.equal(stdout.trimEnd(), expected, report);
  else if (expected instanceof RegExp) assert.match(stdout, expected, report);
  else if (expected) assertHas(JSON.parse(stdout), expected);
  return { stdout, stderr, report };
}

async function whileServing(line, use) {
  const child = start(line);
  const stop = () => child.kill();
  process.on("exit", stop);
  let printed = "";
  for await (printed of createInterface(child.stdout)) break;
  assert.ok(printed, `barewire ${line} printed nothing`);
  await use(printed);
  stop();
}

const parts = {
  // The first unknown flag is named in the error, so naming the last one shows that all before it were taken.
  async flags() {
    for (const [command, flags] of Object.entries(readExpected("flags.json"))) {
      const { stderr, report } = await run(`${command} ${flags} --no-such-flag`, "", { status: 2 });
      assert.match(stderr, /--no-such-flag/, report);
    }
    await run("--version", version);
    await run("--help", /explain/);
    await run("help code pay", /--webhook/);
    await run("diff -h", /--type/);
  },

  async bytes() {
    await run("explain 0a0268691003 --proto shop.proto -I . --type Note --json --max-depth 5", {
      size: 6,
      type: "shop.v1.Note",
    });
    await run("explain 0803 --as 1=sint32 --bits --in hex --max-bytes 99", /-2/);
    await run("explain 0801 --type code.GetStatusResponse --sizes", /exists/);
    await run("explain 0a05", undefined, { status: 1 });
    await run("decode CBQSBlVTRFJVQg==", '1: 20\n2: "USDRUB"');
    await run("decode --format raw --in binary -", "1: 20", { input: Buffer.from("0814", "hex") });
    await run("decode 088100 --format protoscope", "1: long-form:1 1");
    await run("decode 0814 --format json --typedef typedef.json", { message: { amount: 20 } });
    await run("decode 0814 --protoset shop.binpb --type Order --format text", "order_id: 20");
    await run("decode 0814 --proto shop.proto --import-path . --type Order --format json", { orderId: "20" });
    await run("encode '1: 20'", "\x08\x14");
    await run("encode '1: -2z' --format protoscope --out base64", "CAM=");
    await run(`encode '{"orderId": 20}' --proto shop.proto --type Order --out hex`, "0814");
    await run("encode --type code.GetStatusResponse --out decimal", "[8, 1]", { input: "exists: true" });
    await run("field 2 sint32 -2 --out hex", "1003");
    await run("field int 0 --zero --out hex", "0800");
    await run("field 1 bytes --out hex", "0a026869", { input: "hi" });
    await run("frame wrap 089601 --out hex", "0000000003089601");
    await run("frame unwrap 000000000161000000000162 --stream --tag 2 --out hex", "120161120162");
    await run("diff 0801 0801");
    await run("diff 0801 08011000 --type code.GetStatusResponse --json", { verdict: "same-meaning" }, { status: 1 });
    await run("edit set 1.2 -5 --as sint32 0a021003 --out hex", "0a021009");
    await run("edit add count 2 0a0161 --proto shop.proto --type Note --out hex", "0a01611002");
    await run("edit remove 1 08011002 --out hex", "1002");
    await run("verify vectors.json --proto shop.proto --type Note");
    await run("verify --json", /"ok":false/, {
      input: '{"version": 1, "vectors": [{"name": "a", "hex": "0801", "protoscope": "1: 2"}]}',
      status: 1,
    });
    await run("infer 0814 --name Quote --format proto", /message Quote/);
    await run("infer 0814 --format typescript", /message\(/);
    await run("generate shop.proto -I .", /export const Order\b/);
    await run("convert 3tGY --in base58 --out base64url", "CJYB");
    await run("convert '[8, 150, 1]' --in decimal --out base58", "3tGY");
    await whileServing("playground --port 0", async (url) => assert.match(await (await fetch(url)).text(), /<html/i));
  },

  async grpc() {
    const echo = await echoServer();
    const target = `-plaintext ${echo.address}`;
    await run(`ls ${target}`, "shop.v1.Echo");
    await run("ls -l -proto shop.proto -I . Echo", /Repeat.*Note/);
    await run(`describe -msg-template ${target} Note`, /string text = 1;/);
    const headers = `-H 'x-a: \${WORD}' -expand-headers -rpc-header 'x-b: 2' -reflect-header 'x-c: 3' -user-agent shop -token-file token.txt`;
    await run(
      `call -d '{"text": "hi", "other": 1}' -allow-unknown-fields -emit-defaults -v -gzip -max-time 20 -connect-timeout 20 -max-msg-sz 99999 ${headers} ${target} shop.v1.Echo/Say`,
      { text: "hi", count: 0 },
      { env: { WORD: "1" } },
    );
    assertHas(echo.seen.at(-1), {
      "x-a": "1",
      "x-b": "2",
      "x-c": undefined,
      authorization: "Bearer a-token",
      "grpc-encoding": "gzip",
    });
    await run(`call -vv -protoset shop.binpb -format text -d @ ${target} Repeat`, "count: 2\n# message 2\ncount: 2", {
      input: "count: 2",
    });
    await run(`call --format=raw ${target} shop.v1.Echo/Say '2: 150'`, "2: 150");
    for (const streams of ["-is -os", "-stream_request -stream_response -format binary"])
      await run(`call ${streams} -tag 2 ${target}/shop.v1.Echo/Chat --out hex`, "12021007", {
        input: Buffer.from("0a021007", "hex"),
      });
    await run(`call -d {} ${target} Fail`, "", { status: 64 + 5 });

    const web = await serve({ fetch: echoWeb });
    for (const flag of ["-web", "-web-text"]) await run(`call ${flag} ${web.url} Say '{"count": 1}'`, { count: 1 });
    await web.close();

    const { cert, key, certFile, keyFile } = certificate();
    const secure = await echoServer({ cert, key, ca: cert, requestCert: true });
    for (const trust of [`-cacert '${certFile}' -servername echo.test`, "-insecure -authority other.test"])
      await run(`ls ${trust} -cert '${certFile}' -key '${keyFile}' ${secure.address}`, "shop.v1.Echo");

    await whileServing(
      `code proxy ${echo.address} --plaintext -H 'x-a: 4' --service Echo=shop.v1.Echo --client-stream Echo.chat --host 127.0.0.1 --port 0 --max-bytes 999 --timeout 20000 --json`,
      async (printed) => {
        await run(`code send 1007 --method Echo.say --url ${JSON.parse(printed).url} --out hex`, "1007");
        assert.equal(echo.seen.at(-1)["x-a"], "4");
      },
    );
  },

  async code() {
    const { stdout } = await run("code keygen new.json --json");
    assert.equal((await Keypair.fromSecretKey(readFileSync("new.json", "utf8"))).address, JSON.parse(stdout).address);
    const pay = `code pay 0.25 usd ${order.destination}`;
    await run(`${pay} --client-secret-file secret.txt --dry-run --out hex`, new RegExp(payment.request));
    await whileServing(
      "code sandbox --host 127.0.0.1 --port 0 --key-file key.json --max-intents 9 --json",
      async (printed) => {
        assert.ok(printed.includes(address));
        const { url } = JSON.parse(printed);
        await run(`${pay} --url ${url}`, new RegExp(`^id: ${payment.id}$`, "m"), {
          env: { BAREWIRE_CLIENT_SECRET: payment.clientSecret },
        });
        await run(
          `${pay} --fee ${address}=100 --domain example.com --key-file key.json --idempotency-key-file order.txt --webhook ${url}/hook --timeout 20000 --url ${url} --json`,
          { id: withFeeAndLogin.id, clientSecret: withFeeAndLogin.clientSecret },
        );
        const env = { BAREWIRE_KEY: readFileSync("key.json", "utf8"), BAREWIRE_IDEMPOTENCY_KEY: order.idempotencyKey };
        await run(`code login example.com --url ${url} --json`, { id: login.id }, { env });
        const { user } = await (await fetch(`${url}/sandbox/approve/${login.id}`, { method: "POST" })).json();
        assert.ok(user);
        await run(
          `code status ${login.id} --user --key-file - --url ${url} --json`,
          { user },
          { input: env.BAREWIRE_KEY },
        );
        await run(`code status ${payment.id} --url ${url} --json`, {
          exists: true,
          codeScanned: false,
          intentSubmitted: false,
        });
        const envelope = (await run(`code status ${payment.id} --dry-run --out hex`)).stdout;
        await run(`code send --in hex --max-bytes 999 --url ${url} --out hex`, "0801", { input: envelope });
      },
    );
  },
};

await Promise.all(Object.values(parts).map((part) => part()));
