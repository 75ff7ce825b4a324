import { createPublicKey, generateKeyPairSync, sign, verify } from "node:crypto";
import { inspect } from "node:util";
import { fromBase64, toBase58, toBase64, toHex } from "barewire";
import { codePaymentsJson, Keypair, paymentIntent } from "barewire/intents";
import { beforeEach, describe, expect, test } from "vitest";
import { backends } from "../helpers/backends.ts";

const { privateKey } = generateKeyPairSync("ed25519");
const { d, x } = privateKey.export({ format: "jwk" });
const [seed, publicKey] = [d, x].map(fromBase64);
const secretKey = new Uint8Array([...seed, ...publicKey]);

describe.each(backends)("on $name", ({ use }) => {
  beforeEach(use);

  test.each([0, 1, 200])("signs %i bytes as node:crypto does", async (length) => {
    const message = new Uint8Array(length).fill(7);
    const signature = await (await Keypair.fromSeed(seed)).sign(message.buffer);
    expect(toHex(signature)).toBe(toHex(sign(null, message, privateKey)));
    expect(verify(null, message, createPublicKey(privateKey), signature)).toBe(true);
  });

  test.each([
    ["bytes", secretKey],
    ["base58", toBase58(secretKey)],
    ["an array", [...secretKey]],
    ["a JSON file", JSON.stringify([...secretKey])],
    ["a JSON file saved on Windows", `\ufeff${JSON.stringify([...secretKey], null, 2).replaceAll("\n", "\r\n")}\r\n`],
  ])("loads a secret key from %s", async (_, input) => {
    const keypair = await Keypair.fromSecretKey(input);
    expect(keypair.address).toBe(toBase58(publicKey));
    expect(keypair.exportSecretKey()).toEqual(secretKey);
  });

  test("generates a new key each time", async () => {
    expect((await Keypair.generate()).address).not.toBe((await Keypair.generate()).address);
  });
});

test.each([
  [new Uint8Array([...seed, ...seed]), "two halves disagree"],
  [seed, "expected 64 bytes"],
  [`${toBase58(secretKey)}0`, "invalid base58"],
  [JSON.stringify([...secretKey]).slice(0, -1), "JSON array"],
  [[...secretKey.subarray(1), 256], "JSON array"],
  [undefined, "found undefined"],
])("bad secret key %# is refused without being quoted", async (input, cause) => {
  const error = await Keypair.fromSecretKey(input).catch((caught) => caught);
  expect(error).toMatchObject({ code: "invalid-key", message: expect.stringContaining(cause) });
  expect(error.message).not.toMatch(/\w{20}|\d+,\d+/);
});

test("a key pair does not change with the buffer that it came from", async () => {
  const buffer = Buffer.from(seed);
  const keypair = await Keypair.fromSeed(buffer);
  buffer.fill(0);
  expect(keypair.exportSecretKey()).toEqual(secretKey);
});

test("printing a key pair or an intent shows no private key", async () => {
  const verifier = await Keypair.fromSeed(seed);
  const intent = await paymentIntent({
    amount: 1,
    currency: "usd",
    destination: publicKey,
    login: { domain: "example.com", verifier },
  });
  const shown = [verifier, intent]
    .flatMap((value) => [
      JSON.stringify(value),
      inspect(value, { depth: null, showHidden: true, maxArrayLength: null }),
    ])
    .join()
    .replace(/\s|"\d+":/g, "");
  expect(shown).toContain(publicKey.join());
  for (const secret of [seed, intent.rendezvous.exportSecretKey().subarray(0, 32)]) {
    for (const form of [secret.join(), toHex(secret), toBase58(secret), toBase64(secret)]) {
      expect(shown).not.toContain(form);
    }
  }
});

test("code-payments.json lists key pairs and addresses", async () => {
  const address = toBase58(publicKey);
  expect(JSON.parse(codePaymentsJson([await Keypair.fromSeed(seed), address]))).toEqual({
    public_keys: [address, address],
  });
  expect(() => codePaymentsJson([])).toThrow("at least one");
});
