import { ResponseEnvelope } from "barewire/envelope";
import { createClient, loginIntent, paymentIntent, verifyWebhook } from "barewire/intents";
import { createSandbox } from "barewire/server";
import { expect, test } from "vitest";
import { account, login, payment, receiver, setUp, setUpInProcess } from "../helpers/sandbox.ts";

const kinds = async (code, intent) => (await code.pollMessages(intent)).map(({ kind }) => kind.case);

test("approval logs the user in and delivers one signed webhook", async () => {
  const { sandbox, code } = await setUp();
  const hook = await receiver();
  const fees = [{ destination: account(2), basisPoints: 500 }];
  const intent = await paymentIntent({ ...payment, amount: 10_000, currency: "kin", fees, login });
  await code.createIntent(intent);
  await code.registerWebhook(intent.id, hook.url);

  const [first, second] = await Promise.allSettled([sandbox.approve(intent.id), sandbox.approve(intent.id)]);
  const [{ value }, { reason }] = first.value ? [first, second] : [second, first];
  expect(reason.code).toBe("failed_precondition");
  expect(hook.calls).toEqual([{ type: "application/jwt", token: value.webhook.token }]);
  expect(await verifyWebhook(hook.calls[0].token, { publicKey: sandbox.publicKey })).toEqual({
    intent: intent.id,
    currency: "KIN",
    amount: 10_000,
    exchangeRate: 1,
    quarks: 1_000_000_000,
    fees: 50_000_000 + 100_000_000, // 5%, and Code's $0.01
    destination: account(1),
    state: "SUBMITTED",
    user: await code.getUserId(intent.id, login.verifier),
  });
  expect(await kinds(code, intent)).toEqual([
    "requestToReceiveBill",
    "codeScanned",
    "intentSubmitted",
    "webhookCalled",
  ]);
});

test("only status 200 counts as delivered, and a login's token has only the user", async () => {
  const { sandbox, code } = await setUp();
  const intent = await loginIntent(login);
  await code.createIntent(intent);
  await code.registerWebhook(intent.id, (await receiver(204)).url);
  const { user, webhook } = await sandbox.approve(intent.id);
  expect(webhook).toMatchObject({ delivered: false, problem: "HTTP 204" });
  expect(await verifyWebhook(webhook.token, { publicKey: sandbox.publicKey })).toEqual({ user });
  expect(await kinds(code, intent)).not.toContain("webhookCalled");
});

test.each([
  ["clientRejectedPayment", () => paymentIntent(payment)],
  ["clientRejectedLogin", () => loginIntent(login)],
])("the wallet's routes give %s, and then a payment after all", async (kind, make) => {
  const { url, code } = await setUp();
  const intent = await make();
  const act = async (action, id = intent.id) =>
    (await fetch(`${url}/sandbox/${action}/${id}`, { method: "POST" })).status;
  expect([await act("scan"), await act("scan", "0")]).toEqual([404, 400]);
  await code.createIntent(intent);
  expect([await act("scan"), await act("reject")]).toEqual([200, 200]);
  expect((await kinds(code, intent)).slice(1)).toEqual(["codeScanned", kind]);
  expect(await code.waitFor(intent)).toBe("rejected");
  expect((await fetch(`${url}/sandbox/approve/${intent.id}`)).status).toBe(405);
  expect([await act("approve"), await act("approve")]).toEqual([200, 409]);
  expect(await code.waitFor(intent)).toBe("submitted");
});

test("it says that it moves no money, and lets any page call it", async () => {
  const { url, sandbox } = await setUp();
  expect(await (await fetch(url)).json()).toMatchObject({
    notice: expect.stringContaining("moves no money"),
    publicKey: sandbox.publicKey,
  });
  const { headers } = await fetch(url, { method: "OPTIONS", headers: { "access-control-request-headers": "x-key" } });
  expect(Object.fromEntries(headers)).toMatchObject({
    "access-control-allow-origin": "*",
    "access-control-allow-headers": "x-key",
  });
});

test("memory is bounded: the oldest intents and messages go", async () => {
  const { code } = await setUp({ maxIntents: 2 });
  const intents = await Promise.all([1, 2, 3].map(() => paymentIntent(payment)));
  for (const intent of intents) await code.createIntent(intent);
  expect(await Promise.all(intents.map(async ({ id }) => (await code.getStatus(id)).exists))).toEqual([
    false,
    true,
    true,
  ]);
  for (let seconds = 0; seconds < 70; seconds++) {
    await code.sendMessage(intents[2], { case: "codeScanned", value: { timestamp: { seconds } } });
  }
  const messages = await code.pollMessages(intents[2]);
  expect([messages.length, messages[0].kind.value.timestamp.seconds]).toEqual([64, 6n]);
});

test("of 1,000 concurrent intents, none is lost or mixed up", async () => {
  const tokens = new Map();
  const keep = async (url, { body }) => {
    tokens.set(url, body);
    return new Response();
  };
  const { sandbox, code } = await setUpInProcess({ fetch: keep });

  async function run(index) {
    const order = { amount: (index + 1) / 100, currency: "usd", destination: account(index % 250) };
    const intent = await paymentIntent(order);
    const hook = `http://shop.test/${index}`;
    await code.createIntent(intent);
    await code.registerWebhook(intent.id, hook);
    await sandbox[index % 2 ? "reject" : "approve"](intent.id);
    if (tokens.has(hook)) {
      await verifyWebhook(tokens.get(hook), { publicKey: sandbox.publicKey, expect: { ...order, intent: intent.id } });
    }
    return code.waitFor(intent);
  }
  const indices = [...Array(1000).keys()];
  expect(await Promise.all(indices.map(run))).toEqual(indices.map((index) => (index % 2 ? "rejected" : "submitted")));
  expect(tokens.size).toBe(500);
});

test("a webhook that cannot be reached is reported, and the options set the key and the cap on fees", async () => {
  const fetch = () => Promise.reject(new Error("no route"));
  const { sandbox, code } = await setUp({ fetch, keypair: login.verifier, maxFeeBasisPoints: 9000 });
  const intent = await paymentIntent({ ...payment, fees: [{ destination: account(2), basisPoints: 9000 }] });
  await code.createIntent(intent);
  await code.registerWebhook(intent.id, "http://shop.test/hook");
  const { webhook } = await sandbox.approve(intent.id);
  expect(webhook).toMatchObject({ delivered: false, problem: "Error: no route" });
  expect((await verifyWebhook(webhook.token, { publicKey: login.verifier.address })).intent).toBe(intent.id);
  await expect(createSandbox({ maxIntents: 0 })).rejects.toThrow("maxIntents");
});

async function ordered(code, url, change = {}) {
  const intent = await paymentIntent({ ...payment, ...change });
  await code.createIntent(intent);
  await code.registerWebhook(intent.id, url);
  return intent;
}

test("the claims have the wallet's amount and Code's fee, and no user if the payer declines the login", async () => {
  const { sandbox, code, url } = await setUp();
  const hook = await receiver();
  const { id } = await ordered(code, hook.url, { amount: "1.99", login });
  await fetch(`${url}/sandbox/approve/${id}?login=false`, { method: "POST" });
  const claims = await verifyWebhook(hook.calls[0].token, { publicKey: sandbox.publicKey, expect: { amount: 1.99 } });
  expect(claims).toMatchObject({ amount: 1.9899999999999998, quarks: 19_900_000_000, fees: 100_000_000 });
  expect([claims.user, await code.getUserId(id, login.verifier)]).toEqual([undefined, undefined]);
});

test.each([
  ["an unreadable request", "<html>", 500, "[invalid_argument]"],
  ["a body over 1 MB", new Uint8Array(3_000_000), 413, "[resource_exhausted]"],
])("%s gets an ERROR envelope", async (_, body, status, start) => {
  const response = await fetch((await setUp()).url, { method: "POST", body });
  expect(response.status).toBe(status);
  expect(response.headers.get("access-control-allow-origin")).toBe("*");
  expect(ResponseEnvelope.decode(await response.arrayBuffer())).toMatchObject({
    result: 1,
    message: expect.stringContaining(start),
  });
});

test("an internal fault has no effect, a lost reply has, and a repeated webhook is the same token", async () => {
  const intent = await paymentIntent(payment);
  const failing = await setUp({ faults: { internal: 1 } });
  await expect(failing.code.createIntent(intent)).rejects.toMatchObject({ status: "internal" });
  await expect(failing.sandbox.scan(intent.id)).rejects.toMatchObject({ code: "not_found" });

  const losing = await setUp({ faults: { lostReplies: 1 } });
  const once = createClient({ url: losing.url, retries: 0 });
  await expect(once.createIntent(intent)).rejects.toMatchObject({ httpStatus: 502 });
  await losing.sandbox.scan(intent.id);

  const { sandbox, code } = await setUp({ faults: { repeatedWebhooks: 1 } });
  const hook = await receiver();
  const { webhook } = await sandbox.approve((await ordered(code, hook.url)).id);
  expect(hook.calls.map(({ token }) => token)).toEqual([webhook.token, webhook.token]);
});

test("a seed gives the same faults again, at about their share", async () => {
  async function failures(seed) {
    const { fetch } = await createSandbox({ faults: { internal: 0.25, seed } });
    const code = createClient({ url: "http://sandbox.test", fetch });
    const failed = [];
    for (let call = 0; call < 400; call++) await code.getStatus(account(1)).catch(() => failed.push(call));
    return failed;
  }
  const first = await failures(1);
  expect(Math.abs(first.length - 100)).toBeLessThan(30);
  expect(await failures(1)).toEqual(first);
  expect(await failures(2)).not.toEqual(first);
});

test.each([
  [{ faults: { internal: 10 } }, "faults.internal"],
  [{ faults: { seed: 0.5 } }, "faults.seed"],
  [{ faults: 0.1 }, "faults: expected an object"],
  [{ amountLimits: { usd: 5 } }, "amountLimits must be like"],
])("the options %o are refused", (options, cause) => expect(createSandbox(options)).rejects.toThrow(cause));
