// A checkout as a worker: POST /orders asks for a payment, and POST /webhook hears that it was made.
import { type Client, IntentError, paymentIntent, verifyWebhook } from "barewire/intents";

export interface Shop {
  code: Client;
  /** The account that is paid. */
  destination: string;
  /** The key that signs webhooks. Leave it out for Code's own. */
  publicKey?: string;
  /** Hands over the goods. If it throws, the order stays open. */
  fulfil(intentId: string): Promise<void>;
}

const PRICE = { amount: "0.25", currency: "usd" };

export function createCheckout({ code, destination, publicKey, fulfil }: Shop): {
  fetch(request: Request): Promise<Response>;
} {
  // A real shop keeps this in its database, as a worker's memory does not last.
  const orders = new Map<string, { fulfilment?: Promise<void> }>();

  async function order(origin: string): Promise<Response> {
    // Idempotency keys are global, and one that can be guessed gives away the intent's key.
    const intent = await paymentIntent({ ...PRICE, destination, idempotencyKey: crypto.randomUUID() });
    const created = await code.createIntent(intent);
    orders.set(intent.id, {});
    await code.registerWebhook(intent.id, `${origin}/webhook`);
    return Response.json(created);
  }

  async function webhook(token: string): Promise<Response> {
    // A genuine token may be for another shop's payment, or come a second time.
    const { intent } = await verifyWebhook(token, { publicKey, expect: { ...PRICE, destination } });
    const paid = orders.get(intent);
    if (!paid) return new Response("no such order", { status: 404 });
    // A second call waits for the first, so that neither answers 200 for goods that were not handed over.
    paid.fulfilment ??= fulfil(intent).catch((error) => {
      paid.fulfilment = undefined;
      throw error;
    });
    await paid.fulfilment;
    return new Response("ok");
  }

  return {
    async fetch(request) {
      const { origin, pathname } = new URL(request.url);
      const route = `${request.method} ${pathname}`;
      if (route === "POST /orders") return order(origin);
      if (route !== "POST /webhook") return new Response("not found", { status: 404 });
      return webhook(await request.text()).catch((error) => {
        if (error instanceof IntentError) return new Response(error.message, { status: 400 });
        throw error;
      });
    },
  };
}
