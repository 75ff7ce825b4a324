// A checkout for Code, a wallet app for small payments, written as an edge worker.
//   POST /orders     creates an order and requests its payment
//   POST /webhook    receives Code's notice that an order was paid
//   GET /orders/ID   says whether an order is paid
import { EnvelopeError } from "barewire/envelope";
import { type Client, IntentError, paymentIntent, verifyWebhook } from "barewire/intents";

export interface Shop {
  code: Client;
  /** The account that receives the payments. */
  destination: string;
  /** The public URL of POST /webhook. Never build it from a request, as anyone can choose the Host header. */
  webhookUrl: string;
  /** The key that signs webhooks. Leave it out to use Code's key. */
  publicKey?: string;
  /**
   * Delivers the goods. If it throws, or the worker is stopped while it runs, it is called again later. So pass the
   * intent's id on as an idempotency key.
   */
  fulfil(intentId: string): Promise<void>;
}

interface Order {
  intentId: string;
  isFulfilled: boolean;
  /** The latest attempt to fulfil the order. It never settles if its request was cancelled. */
  fulfilment?: Promise<void>;
  /** No other attempt may start before this time. */
  leasedUntil: number;
}

const PRICE = { amount: "0.25", currency: "usd" };
const LEASE_MS = 5000;
/** Code waits 3 seconds for a webhook's reply, and retries later unless the reply is HTTP 200. */
const WAIT_MS = 2000;

export function createCheckout({ code, destination, webhookUrl, publicKey, fulfil }: Shop): {
  /** If you wrap this handler, pass `ctx` on. */
  fetch(request: Request, env?: unknown, ctx?: { waitUntil(work: Promise<unknown>): void }): Promise<Response>;
} {
  // A real shop keeps its orders in a database, because a worker's memory can be lost at any time.
  const orders = new Map<string, Order>();

  async function placeOrder(): Promise<Response> {
    const intent = await paymentIntent({ ...PRICE, destination });
    const created = await code.createIntent(intent);
    await code.registerWebhook(intent.id, webhookUrl);
    // Nobody can pay until this reply is sent, so a failure above leaves nothing to clean up.
    orders.set(intent.id, { intentId: intent.id, isFulfilled: false, leasedUntil: 0 });
    return Response.json(created);
  }

  /** A cancelled request runs no `finally`, but its timers stop, so its lease runs out. */
  async function fulfilUnderLease(order: Order): Promise<void> {
    const renew = (): void => {
      order.leasedUntil = Date.now() + LEASE_MS;
    };
    renew();
    const renewal = setInterval(renew, LEASE_MS / 5);
    try {
      await fulfil(order.intentId);
      order.isFulfilled = true;
    } finally {
      clearInterval(renewal);
      order.leasedUntil = 0;
    }
  }

  /** Fulfils the order, or waits briefly for the request that is doing so. Returns whether it is fulfilled. */
  async function fulfilOnce(order: Order): Promise<boolean> {
    if (order.isFulfilled) return true;
    if (Date.now() < order.leasedUntil) {
      await Promise.race([order.fulfilment, new Promise((resolve) => setTimeout(resolve, WAIT_MS))]);
    } else {
      order.fulfilment = fulfilUnderLease(order);
      await order.fulfilment;
    }
    return order.isFulfilled;
  }

  async function hearWebhook(token: string): Promise<Response> {
    // A genuine token may be for another shop's payment, or may arrive twice.
    const claims = await verifyWebhook(token, { publicKey, expect: { ...PRICE, destination } }).catch((error) => {
      if (error instanceof IntentError) return error;
      throw error;
    });
    if (claims instanceof IntentError) return new Response(claims.message, { status: 400 });
    const order = orders.get(claims.intent);
    if (!order) return new Response("no such order", { status: 404 });
    return (await fulfilOnce(order)) ? new Response("ok") : stillFulfilling();
  }

  /** Asks Code for the status, in case the webhook is late. The message stream is left to the payer's browser. */
  async function checkOrder(intentId: string): Promise<Response> {
    const order = orders.get(intentId);
    if (!order) return new Response("no such order", { status: 404 });
    const paid = order.fulfilment !== undefined || (await code.getStatus(intentId)).intentSubmitted;
    if (paid && !(await fulfilOnce(order))) return stillFulfilling();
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
    fetch(request, _env, ctx) {
      const reply = answer(request).catch((error) => {
        if (!(error instanceof EnvelopeError)) throw error;
        return new Response(`The call to Code failed; try again: ${error.status ?? error.code}`, { status: 503 });
      });
      // Without this, a worker cancels the request when its client disconnects, even in the middle of `fulfil`.
      ctx?.waitUntil(reply.catch(() => {}));
      return reply;
    },
  };
}

function stillFulfilling(): Response {
  return new Response("The order is being fulfilled; try again", { status: 503 });
}
