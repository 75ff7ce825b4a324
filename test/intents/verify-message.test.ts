import { Keypair, loginIntent, verifyMessage } from "barewire/intents";
import { expect, test } from "vitest";
import { setUp } from "./peer-client.ts";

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
