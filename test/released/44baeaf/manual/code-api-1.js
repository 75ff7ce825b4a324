import assert from "node:assert/strict";
import { createClient, Keypair, paymentIntent, verifyWebhook } from "barewire/intents";
import { createSandbox } from "barewire/server";

const sandbox = await createSandbox({ fetch: async () => new Response("ok") }); // this fetch receives the webhook
const code = createClient({ url: "http://sandbox.test", fetch: sandbox.fetch });

// Sign an intent, and register it and a webhook. The verifier is your site's key for logins.
const verifier = await Keypair.generate();
const order = { amount: "0.25", currency: "usd", destination: (await Keypair.generate()).address };
const intent = await paymentIntent({ ...order, login: { domain: "example.com", verifier } });
await code.createIntent(intent);
await code.registerWebhook(intent.id, "https://example.com/webhook");

// The payer scans the code and pays.
const { webhook } = await sandbox.approve(intent.id);
assert.equal(await code.waitFor(intent), "submitted");

// Check the webhook's body against the order.
const expect = { ...order, intent: intent.id };
const claims = await verifyWebhook(webhook.token, { publicKey: sandbox.publicKey, expect });
assert.equal(claims.user, await code.getUserId(intent.id, verifier));
