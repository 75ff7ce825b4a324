import { createClient, loginIntent, paymentIntent } from "barewire/intents";
import { createSandbox } from "barewire/server";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { createCheckout } from "../../examples/checkout.ts";
import { createLogin } from "../../examples/login.ts";
import { WebSocket } from "../helpers/peer-server.ts";
import { listen, login, payment, setUp, setUpInProcess } from "../helpers/sandbox.ts";

const webhookUrl = "http://shop.test/webhook";
const post = (url, body = undefined) => fetch(url, { method: "POST", body });

test("the checkout fulfils a paid order once, and nothing else", async () => {
  const { sandbox, code } = await setUp();
  const fulfil = vi.fn(async () => {});
  const shop = await listen({ fetch: (request) => checkout.fetch(request) });
  const { destination } = payment;
  const checkout = createCheckout({
    code,
    fulfil,
    destination,
    webhookUrl: `${shop}/webhook`,
    publicKey: sandbox.publicKey,
  });

  const { id } = await (await post(`${shop}/orders`)).json();
  const { webhook } = await sandbox.approve(id);
  expect(webhook.delivered).toBe(true);
  expect((await post(`${shop}/webhook`, webhook.token)).status).toBe(200);
  expect((await post(`${shop}/webhook`, webhook.token.slice(0, -4))).status).toBe(400);

  for (const [amount, problem] of [
    ["0.05", "HTTP 400"],
    ["0.25", "HTTP 404"],
  ]) {
    const stranger = await code.createIntent(await paymentIntent({ ...payment, amount }));
    await code.registerWebhook(stranger.id, `${shop}/webhook`);
    expect((await sandbox.approve(stranger.id)).webhook.problem).toBe(problem);
  }
  expect(fulfil.mock.calls).toEqual([[id]]);
});

test("the login is known only to the browser that began it", async () => {
  const { sandbox, code } = await setUp({ verifiers: { [login.domain]: [login.verifier] } });
  const site = await listen(createLogin({ code, ...login }));
  const me = (cookie) => fetch(`${site}/me`, { headers: { cookie } });
  expect(await (await fetch(`${site}/.well-known/code-payments.json`)).json()).toEqual({
    public_keys: [login.verifier.address],
  });

  const begun = await post(`${site}/login`);
  const [cookie] = begun.headers.get("set-cookie").split(";");
  expect((await me(cookie)).status).toBe(401);
  const { user } = await sandbox.approve((await begun.json()).id);
  expect(await (await me(cookie)).json()).toEqual({ user });
  expect([(await me("")).status, (await me(`session=${crypto.randomUUID()}`)).status]).toEqual([401, 401]);
});

test("the checkout acknowledges no copy of a webhook while fulfilment fails", async () => {
  const { sandbox, code } = await setUp({ fetch: async () => new Response() });
  const failLate = () => new Promise((_, reject) => setTimeout(reject, 500, new Error("out of stock")));
  const fulfil = vi.fn(async () => {}).mockImplementationOnce(failLate);
  const shop = createCheckout({
    code,
    fulfil,
    webhookUrl,
    destination: payment.destination,
    publicKey: sandbox.publicKey,
  });
  const send = (path, body) => shop.fetch(new Request(`http://other.test${path}`, { method: "POST", body }));
  const { webhook } = await sandbox.approve((await (await send("/orders")).json()).id);
  expect(webhook.url).toBe(webhookUrl);

  const copies = await Promise.allSettled([1, 2].map(() => send("/webhook", webhook.token)));
  expect(copies.map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect((await send("/webhook", webhook.token)).status).toBe(200);
});

test("a slow fulfilment keeps its lease, and other requests are told to try again", async () => {
  const { sandbox, code } = await setUpInProcess({ fetch: async () => new Response() });
  const fulfil = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 120_000)));
  const shop = createCheckout({ code, fulfil, webhookUrl, destination: payment.destination });
  const { id } = await (await shop.fetch(new Request("http://shop.test/orders", { method: "POST" }))).json();
  await sandbox.approve(id);
  const look = async () => (await shop.fetch(new Request(`http://shop.test/orders/${id}`))).status;
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const first = look();
  await vi.waitUntil(() => fulfil.mock.calls.length);
  await vi.advanceTimersByTimeAsync(60_000);
  const second = look();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([await first, await second, await look(), fulfil.mock.calls.length]).toEqual([200, 503, 200, 1]);
});

test("the login refuses a session that it did not issue, and one that has expired", async () => {
  const { sandbox, code } = await setUp();
  const site = await listen(createLogin({ code, ...login }));
  const me = async (cookie) => (await fetch(`${site}/me`, { headers: { cookie } })).status;

  const session = crypto.randomUUID();
  const elsewhere = await loginIntent({ ...login, domain: "other.test", idempotencyKey: session });
  await sandbox.approve((await code.createIntent(elsewhere)).id);
  expect(await me(`session=${session}`)).toBe(401);

  const begun = await post(`${site}/login`);
  const [cookie] = begun.headers.get("set-cookie").split(";");
  await sandbox.approve((await begun.json()).id);
  expect(await me(cookie)).toBe(200);
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 600_000);
  onTestFinished(() => clock.mockRestore());
  expect(await me(cookie)).toBe(401);
});

test("of 1,000 checkouts with faults and a payer on the stream, each paid one is fulfilled once", async () => {
  const plan = fc.record({
    payer: fc.constantFrom("pays", "rejects and pays", "rejects", "leaves"),
    mishap: fc.constantFrom("none", "webhook lost", "fulfilment fails"),
    looksAtOrder: fc.boolean(),
  });
  const plans = fc.sample(plan, 1000);
  const faults = { internal: 0.1, lostReplies: 0.1, repeatedWebhooks: 0.3, seed: fc.readConfigureGlobal().seed };
  const [mishaps, fulfilled, paid] = [new Map(), [], []];
  const suffers = (id, mishap) => mishaps.get(id) === mishap && mishaps.delete(id);

  const sandbox = await createSandbox({
    faults,
    async fetch(url, init) {
      const { intent } = JSON.parse(Buffer.from(init.body.split(".")[1], "base64url"));
      if (suffers(intent, "webhook lost")) throw new Error("no route");
      return shop.fetch(new Request(url, init));
    },
  });
  const socketUrl = (await listen(sandbox)).replace("http", "ws");
  const code = createClient({
    url: "http://sandbox.test",
    fetch: sandbox.fetch,
    socketUrl,
    WebSocket,
    retryDelayMs: 1,
    pollIntervalMs: 5,
  });
  const intents = new Map();
  const shop = createCheckout({
    code: {
      ...code,
      createIntent(intent) {
        intents.set(intent.id, intent);
        return code.createIntent(intent);
      },
    },
    webhookUrl,
    destination: payment.destination,
    publicKey: sandbox.publicKey,
    async fulfil(id) {
      await new Promise(setImmediate);
      if (suffers(id, "fulfilment fails")) throw new Error("the warehouse is busy");
      fulfilled.push(id);
    },
  });

  let reloads = 0;
  async function browse(method, path) {
    for (; ; reloads++) {
      const response = await shop.fetch(new Request(`http://shop.test${path}`, { method })).catch((error) => {
        expect(error.message).toBe("the warehouse is busy");
      });
      if (response?.ok) return response.json();
    }
  }

  async function checkOut({ payer, mishap, looksAtOrder }) {
    const { id } = await browse("POST", "/orders");
    const pays = payer.includes("pays");
    mishaps.set(id, mishap);
    await sandbox.holdStream(id);
    if (payer.includes("rejects")) await sandbox.reject(id);
    const approval = pays && sandbox.approve(id);
    // This look races with the webhook.
    if (looksAtOrder) await browse("GET", `/orders/${id}`);
    if (pays) {
      paid.push(id);
      let { webhook } = await approval;
      for (let calls = 1; !webhook.delivered && calls < 8; calls++) webhook = await sandbox.redeliver(id);
    }
    if (payer !== "leaves") expect(await code.waitFor(intents.get(id))).toBe(pays ? "submitted" : "rejected");
    if (looksAtOrder) expect(await browse("GET", `/orders/${id}`)).toEqual({ paid: pays });
  }

  for (let start = 0; start < plans.length; start += 50) {
    await Promise.all(plans.slice(start, start + 50).map(checkOut));
  }
  expect(fulfilled.sort()).toEqual(paid.sort());
  expect(Math.min(paid.length, 1000 - paid.length, reloads)).toBeGreaterThan(100);
}, 60_000);
