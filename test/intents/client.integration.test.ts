import { Keypair, loginIntent } from "barewire/intents";
import { expect, test } from "vitest";
import { HOOK, setUp, ZERO_ADDRESS } from "../helpers/peer-client.ts";

test("a payment goes from unknown to submitted", async () => {
  const { peer, code, intent, key } = await setUp();
  expect(await code.getStatus(intent.id)).toEqual({ exists: false, codeScanned: false, intentSubmitted: false });
  expect(await code.createIntent(intent)).toEqual({ id: intent.id, clientSecret: intent.clientSecret });
  await code.registerWebhook(intent.id, HOOK);
  expect(peer.webhook(key)).toBe(HOOK);
  expect(await code.sendMessage(intent, { case: "codeScanned", value: {} })).toHaveLength(16);
  peer.pay(key);
  expect(await code.getStatus(intent.id)).toEqual({ exists: true, codeScanned: true, intentSubmitted: true });
});

test("getUserId names the user once there is one", async () => {
  const { peer, code } = await setUp();
  const verifier = await Keypair.generate();
  const login = await loginIntent({ domain: "example.com", verifier });
  await code.createIntent(login);
  expect(await code.getUserId(login.id, verifier)).toBeUndefined();
  peer.pay(login.rendezvous.publicKey);
  expect(await code.getUserId(login.id, verifier)).toBe(ZERO_ADDRESS);
});

test("more messages than fit in one call are acknowledged", async () => {
  const { peer, code, intent, key } = await setUp();
  for (let count = 0; count < 1025; count++) peer.emit(key, "codeScanned");
  const messages = await code.pollMessages(intent);
  expect(messages).toHaveLength(1025);
  await code.ackMessages(intent, messages);
  expect(await code.pollMessages(intent)).toEqual([]);
});

test("the peer refuses a wrong signature", async () => {
  const { code, intent } = await setUp();
  const request = Uint8Array.from(intent.request);
  request[request.length - 40] ^= 1;
  await expect(code.createIntent({ ...intent, request })).rejects.toMatchObject({ status: "unauthenticated" });
});

test.each([
  ["createIntent", 1, "NO_ACTIVE_STREAM"],
  ["registerWebhook", 1, "ALREADY_REGISTERED"],
  ["registerWebhook", 2, "REQUEST_NOT_FOUND"],
  ["registerWebhook", 3, "INTENT_EXISTS"],
  ["registerWebhook", 4, "INVALID_URL"],
  ["registerWebhook", 9, "9"],
  ["getUserId", 1, "REQUEST_NOT_FOUND"],
  ["getUserId", 2, "LOGIN_NOT_SUPPORTED"],
  ["ackMessages", 1, "1"],
] as const)("%s throws for result %i, %s", async (method, number, result) => {
  const { peer, code, intent } = await setUp();
  peer.faults.push({ body: Uint8Array.of(8, number) });
  const calls = {
    createIntent: () => code.createIntent(intent),
    registerWebhook: () => code.registerWebhook(intent.id, HOOK),
    getUserId: () => code.getUserId(intent.id, intent.rendezvous),
    ackMessages: () => code.ackMessages(intent, [{ id: { value: new Uint8Array(16) } }]),
  };
  await expect(calls[method]()).rejects.toMatchObject({ code: "refused", result });
});
