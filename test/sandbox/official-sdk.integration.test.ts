import * as sdk from "@code-wallet/client";
import { Keypair } from "@code-wallet/keys";
import { verifyWebhook } from "barewire/intents";
import { expect, test } from "vitest";
import { account, receiver, setUp } from "../helpers/sandbox.ts";

test("the official SDK completes a payment, with its status and its webhook", async () => {
  const { sandbox, url: endpoint } = await setUp();
  const hook = await receiver();
  const order = { amount: 0.25, currency: "usd", destination: account(1) };
  const { id: intent } = await sdk.paymentIntents.create({ ...order, mode: "payment", endpoint });
  expect(await sdk.getStatus({ intent, endpoint })).toMatchObject({ status: "pending", exists: true });
  const register = () => sdk.registerWebhook({ intent, url: hook.url, endpoint });
  expect([(await register()).message, (await register()).message]).toEqual(["ok", "already_registered"]);

  await sandbox.approve(intent);
  expect(await sdk.getStatus({ intent, endpoint })).toMatchObject({ status: "confirmed", codeScanned: true });
  expect(await verifyWebhook(hook.calls[0].token, { publicKey: sandbox.publicKey, expect: order })).toMatchObject({
    intent,
  });
});

test("the official SDK completes a login", async () => {
  const { sandbox, url: endpoint } = await setUp();
  const verifier = Keypair.generate();
  const login = { domain: "example.com", verifier: verifier.getPublicKey().toBase58() };
  const { id: intent } = await sdk.loginIntents.create({ mode: "login", login, signers: [verifier], endpoint });
  expect((await sdk.getUserId({ intent, verifier, endpoint })).userId).toBeUndefined();
  const { user } = await sandbox.approve(intent);
  expect(await sdk.getUserId({ intent, verifier, endpoint })).toEqual({ userId: expect.stringMatching(user) });
});
