import { fromBase58, toBase58, Writer } from "barewire";
import { createSender } from "barewire/envelope";
import { Keypair, loginIntent, paymentIntent } from "barewire/intents";
import { Message, RegisterWebhookRequest, RequestToLogin, SendMessageRequest } from "barewire/messages";
import { expect, test } from "vitest";
import { account, login, payment, setUpInProcess } from "../helpers/sandbox.ts";

const key = await Keypair.generate();
const wrap = (byte, length = 32) => ({ value: new Uint8Array(length).fill(byte) });
const rendezvousKey = { value: key.publicKey };
const refusal = (status, cause) => ({
  code: "remote",
  httpStatus: 200,
  status,
  message: expect.stringContaining(cause),
});

const partial = (currency, nativeAmount) => ({ exchangeData: { case: "partial", value: { currency, nativeAmount } } });
const exact = (change) => ({
  exchangeData: {
    case: "exact",
    value: { currency: "kin", exchangeRate: 1, nativeAmount: 2, quarks: 200_000, ...change },
  },
});
const fees = (...pairs) => ({ additionalFees: pairs.map(([byte, feeBps]) => ({ destination: wrap(byte), feeBps })) });
const bill = (change) => ({
  kind: { case: "requestToReceiveBill", value: { requestorAccount: wrap(1), ...partial("usd", 1), ...change } },
});

async function loginMessage(change, signer = login.verifier) {
  const value = {
    domain: { value: "example.com" },
    verifier: { value: login.verifier.publicKey },
    rendezvousKey,
    ...change,
  };
  const signature = { value: await signer.sign(RequestToLogin.encode(value)) };
  return { kind: { case: "requestToLogin", value: { ...value, signature } } };
}

async function call(name, body) {
  const [service, method] = name.split(".");
  return createSender((await setUpInProcess()).endpoint).send({ service, method, body });
}

async function send(message, signer = key) {
  const signature = { value: await signer.sign(Message.encode(message)) };
  return call("Messaging.sendMessage", SendMessageRequest.encode({ message, rendezvousKey, signature }));
}

test.each([
  bill(),
  bill({ domain: { value: "www.example.com" } }),
  bill(exact()),
  bill(fees([2, 2500], [3, 2500])),
  await loginMessage(),
])("good message %# is taken", async (message) => {
  expect(await send(message)).toHaveLength(20);
});

test.each([
  ["no kind", {}],
  ["fields 1 and 3", { ...bill(), id: wrap(1, 16) }],
  ["fields 1 and 3", { ...bill(), sendMessageRequestSignature: wrap(1, 64) }],
  ...["intentSubmitted", "webhookCalled", "airdropReceived"].map((name) => [name, { kind: { case: name, value: {} } }]),
  ["requestor_account is missing", bill({ requestorAccount: undefined })],
  ["exchange_data is missing", bill({ exchangeData: undefined })],
  ["lower case", bill(partial("USD", 1))],
  ["above 0", bill(partial("usd", -1))],
  ["above 0", bill(partial("usd", Number.NaN))],
  ["kin uses exact", bill(partial("kin", 1))],
  ["kin uses exact", bill(exact({ currency: "usd" }))],
  ["rate must be 1", bill(exact({ exchangeRate: 2 }))],
  ["whole", bill(exact({ nativeAmount: 1.5, quarks: 150_000 }))],
  ["quarks", bill(exact({ quarks: 1 }))],
  ["at most 3", bill(fees([2, 1], [3, 1], [4, 1], [5, 1]))],
  ["from 1 to 10000", bill(fees([2, 0]))],
  ["must differ", bill(fees([1, 1]))],
  ["must differ", bill(fees([2, 1], [2, 1]))],
  ["over 5000", bill(fees([2, 2500], [3, 2501]))],
  ["a login needs", bill({ domain: { value: "example.com" }, rendezvousKey })],
  ["lower case", await loginMessage({ domain: { value: "MyShop.com" } })],
  ["not a valid host name", bill({ domain: { value: "my_shop.example.com" } })],
  ...["ssp", "stn", "ves"].map((currency) => ["not supported", bill(partial(currency, 1))]),
  ["intent_id must be", { kind: { case: "clientRejectedPayment", value: { intentId: wrap(2) } } }],
  ["timestamp is missing", { kind: { case: "codeScanned", value: {} } }],
  ["timestamp is missing", { kind: { case: "clientRejectedLogin", value: {} } }],
  ["two labels", await loginMessage({ domain: { value: "www.example.com" } })],
  ["rendezvous_key is not", await loginMessage({ rendezvousKey: wrap(2) })],
  ["over 1024 bytes", { ...bill(), $unknown: [new Writer().bytes(99, new Uint8Array(1024)).finish()] }],
])("broken rule %#, %s, is invalid_argument", async (cause, message) => {
  await expect(send(message)).rejects.toMatchObject(refusal("invalid_argument", cause));
});

test("each wrong signature is unauthenticated", async () => {
  const wrong = refusal("unauthenticated", "signature");
  await expect(send(bill(), login.verifier)).rejects.toMatchObject(wrong);
  await expect(send(await loginMessage({}, key))).rejects.toMatchObject(wrong);
  const wrapped = (...values) =>
    values
      .reduce((writer, { value }, index) => writer.message(index + 1, (inner) => inner.bytes(1, value)), new Writer())
      .finish();
  await expect(call("Messaging.pollMessages", wrapped(rendezvousKey, wrap(1, 64)))).rejects.toMatchObject(wrong);
  await expect(
    call("Identity.getLoginForThirdPartyApp", wrapped(wrap(1), rendezvousKey, wrap(1, 64))),
  ).rejects.toMatchObject(wrong);
});

test("a signature over other bytes with the same meaning fails", async () => {
  const padded = new Uint8Array([0x32, 0x80, 0x00]);
  const rest = SendMessageRequest.encode({ rendezvousKey, signature: { value: await key.sign(padded) } });
  const sent = call("Messaging.sendMessage", new Writer().message(1, padded).raw(rest).finish());
  await expect(sent).rejects.toMatchObject(refusal("unauthenticated", "signature"));
});

test.each([
  ["MicroPayment.getStatus", [], "invalid_argument", "intent_id is missing"],
  ["MicroPayment.getStatus", [10, 3, 10, 1, 7], "invalid_argument", "expected 32 bytes"],
  ["MicroPayment.getStatus", [10, 9], "invalid_argument", "cut short"],
  ["Messaging.ackMessages", [10, 34, 10, 32, ...key.publicKey], "invalid_argument", "1 to 1,024"],
  ["Intents.createIntent", [], "unimplemented", "Messaging.sendMessage"],
])("call %# to %s is refused", async (name, body, status, cause) => {
  await expect(call(name, new Uint8Array(body))).rejects.toMatchObject(refusal(status, cause));
});

test("an intent can be sent again only unchanged and unpaid", async () => {
  const { code, sandbox } = await setUpInProcess();
  const options = { ...payment, fees: [], idempotencyKey: "order" };
  const intent = await paymentIntent(options);
  await code.createIntent(intent);
  await code.createIntent(intent);
  expect(await code.pollMessages(intent)).toHaveLength(1);

  const changes = {
    destination: { destination: account(2) },
    fees: { fees: [{ destination: account(2), basisPoints: 1 }] },
    domain: { login },
  };
  for (const [name, change] of Object.entries(changes)) {
    await expect(code.createIntent(await paymentIntent({ ...options, ...change }))).rejects.toMatchObject(
      refusal("invalid_argument", name),
    );
  }
  await expect(code.sendMessage(intent, bill().kind)).rejects.toMatchObject(refusal("invalid_argument", "amount"));
  await sandbox.approve(intent.id);
  await expect(code.createIntent(intent)).rejects.toMatchObject(refusal("invalid_argument", "already submitted"));
});

test("the status is all false for an unknown id, and a scan lasts until it is acknowledged", async () => {
  const { code, sandbox } = await setUpInProcess();
  const intent = await paymentIntent(payment);
  expect(await code.getStatus(intent.id)).toEqual({ exists: false, codeScanned: false, intentSubmitted: false });
  await code.createIntent(intent);
  await sandbox.scan(intent.id);
  expect((await code.getStatus(intent.id)).codeScanned).toBe(true);
  await code.ackMessages(intent, await code.pollMessages(intent));
  expect(await code.getStatus(intent.id)).toEqual({ exists: true, codeScanned: false, intentSubmitted: false });
});

test("registerWebhook gives each of its results", async () => {
  const { code, sandbox } = await setUpInProcess({ fetch: async () => new Response() });
  const intent = await paymentIntent(payment);
  const register = () => code.registerWebhook(intent.id, "http://shop.test/hook").catch((error) => error.result);
  expect(await register()).toBe("REQUEST_NOT_FOUND");
  await code.createIntent(intent);
  expect([await register(), await register()]).toEqual([undefined, "ALREADY_REGISTERED"]);
  await sandbox.approve(intent.id);
  expect(await register()).toBe("INTENT_EXISTS");
  const body = RegisterWebhookRequest.encode({ intentId: { value: fromBase58(intent.id) }, url: "ftp://shop.test" });
  expect([...(await call("MicroPayment.registerWebhook", body))]).toEqual([8, 4]);
});

test("a login is told only to a listed verifier, once it has happened", async () => {
  const { code, sandbox } = await setUpInProcess({ verifiers: { "example.com": [login.verifier] } });
  const [intent, plain] = [await loginIntent(login), await paymentIntent(payment)];
  await expect(code.getUserId(intent.id, login.verifier)).rejects.toMatchObject({ result: "REQUEST_NOT_FOUND" });
  await Promise.all([code.createIntent(intent), code.createIntent(plain)]);
  await expect(code.getUserId(plain.id, login.verifier)).rejects.toMatchObject({ result: "LOGIN_NOT_SUPPORTED" });
  expect(await code.getUserId(intent.id, login.verifier)).toBeUndefined();
  const { user } = await sandbox.approve(intent.id);
  expect(toBase58(fromBase58(await code.getUserId(intent.id, login.verifier)))).toBe(user);

  const unlisted = (status) => refusal(status, "does not list");
  await expect(code.getUserId(intent.id, key)).rejects.toMatchObject(unlisted("unauthenticated"));
  await expect(code.createIntent(await loginIntent({ ...login, verifier: key }))).rejects.toMatchObject(
    unlisted("permission_denied"),
  );
});

test("a domain is signed in lower case, and another listed verifier may send its intent again", async () => {
  const { code } = await setUpInProcess({ verifiers: { "myshop.com": [login.verifier, key] } });
  const options = { domain: "MyShop.com", idempotencyKey: "visit" };
  const intent = await loginIntent({ ...options, verifier: login.verifier });
  await code.createIntent(intent);
  await code.createIntent(await loginIntent({ ...options, verifier: key }));
  expect((await code.pollMessages(intent)).map(({ kind }) => kind.value.domain.value)).toEqual([
    "myshop.com",
    "myshop.com",
  ]);
});

test("a payment with a domain and no verifier has no login, and cannot gain one", async () => {
  const { code, sandbox } = await setUpInProcess();
  const intent = await paymentIntent({ ...payment, amount: 1, login });
  await code.sendMessage(intent, bill({ domain: { value: login.domain } }).kind);
  await expect(code.createIntent(intent)).rejects.toMatchObject(refusal("invalid_argument", "having a verifier"));
  expect((await sandbox.approve(intent.id)).user).toBeUndefined();
  await expect(code.getUserId(intent.id, login.verifier)).rejects.toMatchObject({ result: "LOGIN_NOT_SUPPORTED" });
});

// The intent is unknown, so a URL that passes meets the next check, and none is ever called.
test.each([
  ["https://shop.test/Hook_1?at=a:b", "REQUEST_NOT_FOUND"],
  ["http://localhost:3000/", "REQUEST_NOT_FOUND"],
  ["http://127.0.0.1:3000", "REQUEST_NOT_FOUND"],
  ["http://[::1]:3000", "REQUEST_NOT_FOUND"],
  ["https://Shop.test/", "INVALID_URL"],
  ["https://shop.test:443/", "INVALID_URL"],
  ["https://my_shop.test/", "INVALID_URL"],
  ["https://localhost.shop.test:3000/", "INVALID_URL"],
])("the webhook URL %s gives %s", async (url, result) => {
  await expect((await setUpInProcess()).code.registerWebhook(account(1), url)).rejects.toMatchObject({ result });
});

test("amountLimits bounds the currencies that it names", async () => {
  const { code } = await setUpInProcess({ amountLimits: { usd: { min: 0.05, max: 5 } } });
  const create = async (amount, currency = "usd") =>
    code.createIntent(await paymentIntent({ ...payment, amount, currency })).then(
      () => "ok",
      (error) => error.status,
    );
  expect(await Promise.all([create(0.04), create(0.05), create(5), create(5.01), create(9, "eur")])).toEqual([
    "invalid_argument",
    "ok",
    "ok",
    "invalid_argument",
    "ok",
  ]);
});
