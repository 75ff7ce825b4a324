// A checkout as a worker: POST /orders asks for a payment, POST /webhook hears that it was made, and
// GET /orders/ID says whether it was.
import { EnvelopeError } from "barewire/envelope";
import { type Client, IntentError, paymentIntent, verifyWebhook } from "barewire/intents";

export interface Shop {
  code: Client;
  /** The account that is paid. */
  destination: string;
  /** Where Code reaches POST /webhook. It is never taken from a request, whose Host header anyone can choose. */
  webhookUrl: string;
  /** The key that signs webhooks. Leave it out for Code's own. */
  publicKey?: string;
  /** Hands over the goods. If it throws, the order stays open. */
  fulfil(intentId: string): Promise<void>;
}

interface Order {
  intentId: string;
  fulfilment?: Promise<void>;
}

const PRICE = { amount: "0.25", currency: "usd" };

export function createCheckout({ code, destination, webhookUrl, publicKey, fulfil }: Shop): {
  fetch(request: Request): Promise<Response>;
} {
  // A real shop keeps this in its database, as a worker's memory does not last.
  const orders = new Map<string, Order>();

  async function placeOrder(): Promise<Response> {
    const intent = await paymentIntent({ ...PRICE, destination });
    const created = await code.createIntent(intent);
    await code.registerWebhook(intent.id, webhookUrl);
    // Nobody can pay before this reply, so a failure above leaves nothing to clean up.
    orders.set(intent.id, { intentId: intent.id });
    return Response.json(created);
  }

  /** A second call waits for the first, so that neither reports goods that were not handed over. */
  function fulfilOnce(order: Order): Promise<void> {
    order.fulfilment ??= fulfil(order.intentId).catch((error) => {
      order.fulfilment = undefined;
      throw error;
    });
    return order.fulfilment;
  }

  async function hearWebhook(token: string): Promise<Response> {
    // A genuine token may be for another shop's payment, or come a second time.
    const claims = await verifyWebhook(token, { publicKey, expect: { ...PRICE, destination } }).catch((error) => {
      if (error instanceof IntentError) return error;
      throw error;
    });
    if (claims instanceof IntentError) return new Response(claims.message, { status: 400 });
    const order = orders.get(claims.intent);
    if (!order) return new Response("no such order", { status: 404 });
    // Code waits 3 seconds for this reply, and calls again later if it is not a 200.
    await fulfilOnce(order);
    return new Response("ok");
  }

  /** Asks for the status, which finds a payment whose webhook is late and leaves the stream to the payer's browser. */
  async function checkOrder(intentId: string): Promise<Response> {
    const order = orders.get(intentId);
    if (!order) return new Response("no such order", { status: 404 });
    const paid = order.fulfilment !== undefined || (await code.getStatus(intentId)).intentSubmitted;
    if (paid) await fulfilOnce(order);
    return Response.json({ paid });
  }

  async function answer(request: Request): Promise<Response> {
    const route = `${request.method} ${new URL(request.url).pathname}`;
    if (route === "POST /orders") return placeOrder();
    if (route === "POST /webhook") return hearWebhook(await request.text());
    if (route.startsWith("GET /orders/")) return checkOrder(route.slice("GET /orders/".length));
    return new Response("not found", { status: 404 });
  }

  return {
    fetch: (request) =>
      answer(request).catch((error) => {
        if (!(error instanceof EnvelopeError)) throw error;
        return new Response(`The call to Code failed; try again: ${error.status ?? error.code}`, { status: 503 });
      }),
  };
}
