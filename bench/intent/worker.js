import assert from "node:assert/strict";
import { serveTurns } from "../serve.js";

const order = { amount: 0.25, currency: "usd", destination: "AKnL4NNf3DGWZJS6cPknBuEGnVsV4A4m5tgebLHaRSZ9" };
const { paymentIntent } = await import("barewire/intents");
const { PaymentRequestIntent } = await import("@code-wallet/intents");
const { SendMessageRequest } = await import("barewire/messages");

/** Each gives the signature of a new intent, with a random nonce unless `more` has a key. */
const libraries = {
  barewire: async (more) =>
    SendMessageRequest.decode((await paymentIntent({ ...order, ...more })).request).signature.value,
  sdk: (more) => new PaymentRequestIntent({ ...order, mode: "payment", ...more }).sign().signature,
};

const fixed = { idempotencyKey: "bench" };
assert.deepEqual(await libraries.barewire(fixed), new Uint8Array(libraries.sdk(fixed)));
await serveTurns({
  async intent(count) {
    for (let call = 0; call < count; call++) await libraries[process.argv[2]]();
  },
});
