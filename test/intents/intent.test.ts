import { loginIntents, paymentIntents } from "@code-wallet/client";
import { Keypair as SdkKeypair } from "@code-wallet/keys";
import { fromHex, toBase58, toHex } from "barewire";
import { RequestEnvelope } from "barewire/envelope";
import { createClient, Keypair, loginIntent, paymentIntent } from "barewire/intents";
import fc from "fast-check";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { backends } from "../helpers/backends.ts";
import recorded from "../vectors/intents.json";

const seed = fromHex(recorded.verifierSeed);
const account = (byte) => toBase58(new Uint8Array(32).fill(byte));
const payment = { amount: 1, currency: "usd", destination: account(1), idempotencyKey: "order" };

function build(kind, { login, ...options }, verifier) {
  if (kind === "login") return loginIntent({ ...options, domain: login.domain, verifier });
  return paymentIntent({ ...options, login: login && { domain: login.domain, verifier } });
}

/** A fetch that keeps what it is sent, as hex, and answers with the given envelope. */
function recorder(reply = "") {
  const sent = [];
  async function fetch(_, { body }) {
    sent.push(toHex(body));
    return new Response(fromHex(reply));
  }
  return { sent, fetch, code: createClient({ url: "http://sandbox.test", fetch }) };
}

describe.each(backends)("the official SDK's recorded bytes, on $name", ({ use }) => {
  beforeEach(use);

  test.each(recorded.vectors)("$name", async ({ kind, options, payload, id, clientSecret, hex: request, envelope }) => {
    const intent = await build(kind, options, await Keypair.fromSeed(seed));
    expect({ ...intent, payload: toHex(intent.payload), request: toHex(intent.request) }).toMatchObject({
      payload,
      id,
      clientSecret,
      request,
    });
    const { sent, code } = recorder();
    expect(await code.createIntent(intent)).toEqual({ id, clientSecret });
    expect(sent).toEqual([envelope]);
  });

  test("the other calls", async () => {
    const [{ intent }, { url }] = recorded.calls;
    const { sent, code } = recorder();
    await code.getStatus(intent);
    await code.registerWebhook(intent, url);
    const nobody = recorder("12020803");
    await nobody.code.getUserId(intent, await Keypair.fromSeed(seed));
    expect([...sent, ...nobody.sent]).toEqual(recorded.calls.map(({ envelope }) => envelope));
  });
});

test("random options give the same request as the official SDK", async () => {
  const { sent, fetch } = recorder();
  vi.stubGlobal("fetch", fetch);
  onTestFinished(() => vi.unstubAllGlobals());
  const verifier = await Keypair.fromSeed(seed);
  const signers = [SdkKeypair.fromSeed(seed)];

  const nonce = fc.oneof(
    fc.record({ idempotencyKey: fc.string({ unit: "binary", minLength: 1 }) }),
    fc.record({ clientSecret: fc.uint8Array({ minLength: 11, maxLength: 11 }).map((bytes) => toBase58(bytes)) }),
  );
  const fee = fc.record({
    destination: fc.integer({ min: 2, max: 255 }).map(account),
    basisPoints: fc.integer({ min: 1, max: 10_000 }),
  });
  const terms = fc.record({
    kind: fc.constantFrom("payment", "payment", "login"),
    currency: fc.constantFrom(...recorded.currencies.split(" ")),
    units: fc.integer({ min: 1, max: 1e9 }),
    fees: fc.option(fc.uniqueArray(fee, { maxLength: 3, selector: (item) => item.destination }), { nil: undefined }),
    hasLogin: fc.boolean(),
  });

  await fc.assert(
    fc.asyncProperty(nonce, terms, async (key, { kind, currency, units, fees, hasLogin }) => {
      const login = kind === "login" || hasLogin ? { domain: "example.com", verifier: verifier.address } : undefined;
      const amount = currency === "kin" ? units : units / 100;
      const options =
        kind === "login" ? { ...key, login } : { ...key, login, amount, currency, fees, destination: account(1) };
      const sdk = kind === "login" ? loginIntents : paymentIntents;
      const theirs = await sdk.create({ ...options, mode: kind, signers, endpoint: "http://sandbox.test" });

      const intent = await build(kind, options, verifier);
      expect(intent).toMatchObject(theirs);
      expect(toHex(intent.request)).toBe(toHex(RequestEnvelope.decode(fromHex(sent.at(-1))).body));
    }),
    { numRuns: 150 },
  );
});

test("every currency has its place in the payload", async () => {
  const currencies = recorded.currencies.split(" ");
  const intents = await Promise.all(currencies.map((currency) => paymentIntent({ ...payment, currency })));
  expect(intents.map((intent) => intent.payload[1])).toEqual([...currencies.keys()]);
});

test.each([
  [0.1 + 0.2, 0.3],
  [100.1 - 100, 0.1],
  [19.99 * 3, 59.97],
  ["0.30", 0.3],
  ["1.500", 1.5],
  ["9999999999999.99", 9999999999999.99],
])("the amount %j is %d", async (amount, exact) => {
  const intent = await paymentIntent({ ...payment, amount });
  expect(intent.request).toEqual((await paymentIntent({ ...payment, amount: exact })).request);
  expect(Buffer.from(intent.payload).readBigUInt64LE(1) >> 8n).toBe(BigInt(exact.toFixed(2).replace(".", "")));
});

const fee = (byte, basisPoints = 1) => ({ destination: account(byte), basisPoints });

test.each([
  [{ amount: 1.005 }, "invalid-amount", "two decimals"],
  [{ amount: "1.0000000000000000001" }, "invalid-amount", "two decimals"],
  [{ amount: 123456789012.345 }, "invalid-amount", "two decimals"],
  [{ amount: 1e-12 }, "invalid-amount", "two decimals"],
  [{ amount: 0 }, "invalid-amount", "above zero"],
  [{ amount: "-1" }, "invalid-amount", "above zero"],
  [{ amount: Number.NaN }, "invalid-amount", "found NaN"],
  [{ amount: "1,50" }, "invalid-amount", "decimal string"],
  [{ amount: "" }, "invalid-amount", "decimal string"],
  [{ amount: 1e13 }, "invalid-amount", "below"],
  [{ amount: 1.5, currency: "kin" }, "invalid-amount", "kin must be whole"],
  [{ currency: "btc" }, "invalid-currency", '"btc"'],
  [{ destination: "0OIl" }, "invalid-address", "destination: invalid base58"],
  [{ destination: account(1).slice(2) }, "invalid-address", "expected 32 bytes"],
  [{ fees: [2, 3, 4, 5].map((byte) => fee(byte)) }, "invalid-fees", "at most 3"],
  [{ fees: [fee(2, 0)] }, "invalid-fees", "fees[0].basisPoints"],
  [{ fees: [fee(2, 10_001)] }, "invalid-fees", "fees[0].basisPoints"],
  [{ fees: [fee(1)] }, "invalid-fees", "fees[0].destination"],
  [{ fees: [fee(2), fee(2)] }, "invalid-fees", "fees[1].destination"],
  [{ clientSecret: "11kA3B2yGe2z4" }, "invalid-nonce", "not both"],
  [{ idempotencyKey: "" }, "invalid-nonce", "not empty"],
  [{ idempotencyKey: undefined, clientSecret: "abc" }, "invalid-nonce", "expected 11 bytes"],
  [{ idempotency_key: "a" }, "invalid-option", 'did you mean "idempotencyKey"'],
  [{ login: { domain: "example.com", verifier: account(1) } }, "invalid-key", "{ publicKey, sign }"],
])("a payment with %j is refused", async (change, code, cause) => {
  await expect(paymentIntent({ ...payment, ...change })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(cause),
  });
});

test.each([
  ["https://example.com", "scheme"],
  ["example.com/login", "path"],
  ["example.com:8080", "port"],
  ["127.0.0.1", "IP address"],
  ["[::1]", "IP address"],
  ["www.example.com", "two labels"],
  ["localhost", "two labels"],
  ["bücher.de", "Punycode"],
  ["-example.com", "hyphen"],
  [undefined, "string"],
])("the domain %j is refused with its rule", async (domain, rule) => {
  const refusal = { code: "invalid-domain", message: expect.stringContaining(rule) };
  await expect(loginIntent({ domain, verifier: await Keypair.generate() })).rejects.toMatchObject(refusal);
});

test("a random intent can be made again from its client secret", async () => {
  const options = { ...payment, idempotencyKey: undefined };
  const first = await paymentIntent(options);
  expect((await paymentIntent(options)).id).not.toBe(first.id);
  expect((await paymentIntent({ ...options, clientSecret: first.clientSecret })).request).toEqual(first.request);
});

test("a key held elsewhere signs like a Keypair, and a wrong signature is caught at once", async () => {
  const key = await Keypair.fromSeed(seed);
  const options = { domain: "example.com", idempotencyKey: "login" };
  const remote = await loginIntent({ ...options, verifier: { publicKey: key.address, sign: key.sign } });
  expect(remote.request).toEqual((await loginIntent({ ...options, verifier: key })).request);
  const wrong = loginIntent({ ...options, verifier: { publicKey: account(1), sign: key.sign } });
  await expect(wrong).rejects.toMatchObject({ code: "invalid-key" });
});
