// barewire/messages, /envelope and /intents, against the sandbox of barewire/server.
import assert from "node:assert/strict";
import { fromHex, toHex } from "barewire";
import {
  createSender,
  EnvelopeError,
  MAINNET_URL,
  RequestEnvelope,
  ResponseEnvelope,
  ResponseResult,
} from "barewire/envelope";
import {
  codePaymentsJson,
  createClient,
  IntentError,
  Keypair,
  loginIntent,
  paymentIntent,
  verifyMessage,
  verifyWebhook,
} from "barewire/intents";
import { serve } from "barewire/node";
import { createSandbox, ServerError } from "barewire/server";
import { assertHas, config, failure, readExpected, readStored } from "./support.js";

const envelopeError = failure(EnvelopeError, "EnvelopeError");
const intentError = failure(IntentError, "IntentError");
const serverError = failure(ServerError, "ServerError");

const messages = await import("barewire/messages");
const { codecs, enums, services } = readExpected("messages.json");
for (const [key, { name, fields }] of Object.entries(codecs)) {
  assert.equal(messages[key].name, name);
  const found = messages[key].fields.map(({ number, key, name, label, type, oneof }) =>
    [number, key, name, label, type.name ?? type, oneof].join(" ").trim(),
  );
  for (const line of fields) assert.ok(found.includes(line), `${key} lacks ${line}`);
}
for (const [key, values] of Object.entries(enums)) assertHas(messages[key].values, values);
for (const [key, methods] of Object.entries(services)) {
  for (const [name, line] of Object.entries(methods)) {
    const { service, method, request, response, stream } = messages[key][name];
    assert.equal([service, method, request.name, response.name, stream].join(" ").trim(), line);
  }
}

// The stored key, and intents whose every byte is fixed by their idempotency key.
const expected = readExpected("intents.json");
const { order } = expected;
const verifier = await Keypair.fromSecretKey(readStored("key.json"));
const secretKey = JSON.parse(readStored("key.json"));
assert.deepEqual([verifier.address, [...verifier.exportSecretKey()]], [expected.address, secretKey]);
assert.equal((await Keypair.fromSecretKey(secretKey)).address, expected.address);
assert.deepEqual((await Keypair.fromSeed(Uint8Array.from(secretKey.slice(0, 32)))).publicKey, verifier.publicKey);
assert.deepEqual(JSON.parse(JSON.stringify(verifier)), { address: expected.address });
assert.deepEqual(JSON.parse(codePaymentsJson([verifier])), { public_keys: [expected.address] });

const login = { domain: "example.com", verifier: { publicKey: verifier.address, sign: verifier.sign } };
const intents = {
  payment: await paymentIntent(order),
  withFeeAndLogin: await paymentIntent({
    ...order,
    fees: [{ destination: verifier.address, basisPoints: 100 }],
    login,
  }),
  login: await loginIntent({ ...login, idempotencyKey: order.idempotencyKey }),
};
for (const [name, { id, clientSecret, payload, request, rendezvous }] of Object.entries(intents)) {
  assert.deepEqual({ id, clientSecret, payload: toHex(payload), request: toHex(request) }, expected[name]);
  assert.equal(rendezvous.address, id);
}
const { idempotencyKey: _, ...terms } = order;
assert.equal(
  (await paymentIntent({ ...terms, amount: 0.25, currency: "USD", clientSecret: expected.payment.clientSecret })).id,
  expected.payment.id,
);

const keypair = await Keypair.generate();
const sandbox = await createSandbox({
  keypair,
  verifiers: { "example.com": [verifier] },
  fetch: async () => new Response("ok"),
  maxIntents: 10,
  maxFeeBasisPoints: 500,
});
const server = await serve(sandbox, { ...config, host: "127.0.0.1", port: 0 });
const shared = {
  ...config,
  url: server.url,
  headers: { "x-shop": "1" },
  timeoutMs: 20_000,
  maxBytes: 9999,
  retries: 1,
  retryDelayMs: 1,
  pollIntervalMs: 5,
};
const client = createClient(shared);

const paid = intents.withFeeAndLogin;
assertHas(await client.createIntent(paid, config), { id: paid.id, clientSecret: paid.clientSecret });
await client.registerWebhook(paid.id, "https://example.com/hook");
assertHas(await client.getStatus(paid.id), { exists: true, codeScanned: false, intentSubmitted: false });
assert.equal(await client.getUserId(paid.id, verifier), undefined);
const [own] = await client.pollMessages(paid);
assert.deepEqual([await verifyMessage(own, paid.id), await verifyMessage(own, intents.login.id)], [true, false]);
await sandbox.scan(paid.id);
for await (const { kind } of client.messages(paid)) {
  assert.equal(kind.case, "codeScanned");
  break;
}
const { user, webhook } = await sandbox.approve(paid.id);
assertHas(webhook, { url: "https://example.com/hook", delivered: true });
assert.equal(await client.waitFor(paid, { ...config, timeoutMs: 20_000 }), "submitted");
assert.equal(await client.getUserId(paid.id, verifier), user);
const publicKey = sandbox.publicKey;
assert.equal(publicKey, keypair.address);
const claims = await verifyWebhook(webhook.token, { publicKey, expect: { ...terms, intent: paid.id } });
assertHas(claims, { intent: paid.id, currency: "USD", destination: order.destination, state: "SUBMITTED", user });
assert.ok(Math.abs(claims.amount - 0.25) < 0.0001);
await assert.rejects(verifyWebhook(webhook.token, { publicKey, expect: { amount: 1 } }), intentError("mismatch"));
await assert.rejects(verifyWebhook(webhook.token), intentError("invalid-signature"));
await assert.rejects(verifyWebhook("no token"), intentError("invalid-token"));
await assert.rejects(sandbox.approve(verifier.address), serverError("not_found"));

const inMemory = createClient({ url: "http://sandbox.test", fetch: sandbox.fetch, pollIntervalMs: 5 });
await inMemory.createIntent(intents.payment);
assert.equal(
  (
    await inMemory.sendMessage(intents.payment, {
      case: "codeScanned",
      value: { timestamp: { seconds: Math.floor(Date.now() / 1000) } },
    })
  ).length,
  16,
);
await inMemory.ackMessages(
  intents.payment,
  (await inMemory.pollMessages(intents.payment)).filter(({ kind }) => kind.case === "codeScanned"),
);
assert.equal((await inMemory.getStatus(intents.payment.id)).codeScanned, false);
await sandbox.reject(intents.payment.id);
assert.equal(await inMemory.waitFor(intents.payment), "rejected");
await assert.rejects(inMemory.registerWebhook(verifier.address, "https://example.com/hook"), intentError("refused"));
await assert.rejects(inMemory.registerWebhook(paid.id, "no url"), intentError("invalid-url"));

await inMemory.createIntent(intents.login);
for (const [action, id, status] of [
  ["scan", intents.login.id, 200],
  ["reject", intents.login.id, 200],
  ["approve", paid.id, 409],
  ["approve", verifier.address, 404],
])
  assert.equal((await sandbox.fetch(`${server.url}/sandbox/${action}/${id}`, { method: "POST" })).status, status);
assert.ok((await (await sandbox.fetch(server.url)).text()).includes(publicKey));

for (const [code, change] of Object.entries({
  "invalid-amount": { amount: -1 },
  "invalid-currency": { currency: "none" },
  "invalid-address": { destination: "1" },
  "invalid-fees": { fees: [{ destination: verifier.address, basisPoints: 0 }] },
  "invalid-nonce": { clientSecret: "1" },
  "invalid-domain": { login: { domain: "https://example.com/", verifier } },
  "invalid-option": { amout: 1 },
}))
  await assert.rejects(paymentIntent({ ...terms, ...change }), intentError(code));
await assert.rejects(Keypair.fromSeed(new Uint8Array(3)), intentError("invalid-key"));

assert.equal(MAINNET_URL, "https://cash.getcode.com/v1/api");
assert.equal(
  toHex(RequestEnvelope.encode({ version: "", service: "a", method: "b", body: fromHex("01") })),
  "0a001201611a0162220101",
);
const call = {
  service: "MicroPayment",
  method: "getStatus",
  body: messages.GetStatusRequest.encode({ intentId: { value: paid.rendezvous.publicKey } }),
};
assert.equal(messages.GetStatusResponse.decode(await createSender(shared).send(call, config)).intentSubmitted, true);
await server.close();

const send = (fetch, options, callOptions) =>
  createSender({ url: "http://sandbox.test", fetch, ...options }).send(call, callOptions);
const refusal = ResponseEnvelope.encode({ result: ResponseResult.values.ERROR, message: "[not_found] gone" });
const hang = (_, { signal }) =>
  new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
await assert.rejects(
  send(async () => new Response(refusal)),
  envelopeError("remote", { status: "not_found" }),
);
await assert.rejects(
  send(async () => new Response("busy", { status: 503, headers: { "retry-after": "2" } })),
  envelopeError("http", { httpStatus: 503, retryAfterMs: 2000 }),
);
await assert.rejects(
  send(async () => new Response("<html>")),
  envelopeError("invalid-reply"),
);
await assert.rejects(
  send(async () => new Response(refusal), { maxBytes: 2 }),
  envelopeError("too-large"),
);
const keepAlive = setInterval(() => {}, 1000);
await assert.rejects(send(hang, { timeoutMs: 5 }), envelopeError("timeout"));
clearInterval(keepAlive);
await assert.rejects(send(hang, {}, { signal: AbortSignal.abort() }), envelopeError("aborted"));
await assert.rejects(
  send(() => Promise.reject(new TypeError("down"))),
  envelopeError("network"),
);
assert.throws(() => createSender({ url: "no url" }), envelopeError("invalid-option"));

const details = { status: "internal", httpStatus: 500, retryAfterMs: 1, cause: new Error("cause") };
envelopeError("remote", { message: "why", ...details })(new EnvelopeError("remote", "why", details));
intentError("refused", { message: "why", result: "NO" })(new IntentError("refused", "why", "NO"));
serverError("not_found", { message: "why" })(new ServerError("not_found", "why"));
