import { Keypair, loginIntent, verifyMessage } from "barewire/intents";
import { Message, SendMessageRequest } from "barewire/messages";
import { expect, test } from "vitest";
import { setUp } from "../helpers/peer-client.ts";

test("only a message that the intent's key signed is verified", async () => {
  const { peer, code, intent: other } = await setUp();
  const login = await loginIntent({ domain: "example.com", verifier: await Keypair.generate() });
  await code.createIntent(login);
  peer.pay(login.rendezvous.publicKey);
  const [request, fromServer] = await code.pollMessages(login);
  expect(await verifyMessage(request, login.id)).toBe(true);
  expect(await verifyMessage(request, other.id)).toBe(false);
  expect(await verifyMessage({ ...request, kind: fromServer.kind }, login.id)).toBe(false);
  expect(await verifyMessage(fromServer, login.id)).toBe(false);
});

test("a login that its verifier did not sign is not verified", async () => {
  const login = await loginIntent({ domain: "example.com", verifier: await Keypair.generate() });
  const { kind } = SendMessageRequest.decode(login.request).message ?? {};
  if (kind?.case !== "requestToLogin") throw new Error("expected a login request");
  const signedAgain = async () => ({
    kind,
    sendMessageRequestSignature: { value: await login.rendezvous.sign(Message.encode({ kind })) },
  });
  expect(await verifyMessage(await signedAgain(), login.id)).toBe(true);
  kind.value.domain = { value: "example.org" };
  expect(await verifyMessage(await signedAgain(), login.id)).toBe(false);
});
