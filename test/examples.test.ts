import { paymentIntent } from "barewire/intents";
import { expect, test, vi } from "vitest";
import { createCheckout } from "../examples/checkout.ts";
import { createLogin } from "../examples/login.ts";
import { listen, login, payment, setUp } from "./server/set-up.ts";

const post = (url, body = undefined) => fetch(url, { method: "POST", body });

test("the checkout fulfils a paid order once, and nothing else", async () => {
  const { sandbox, code } = await setUp();
  const fulfil = vi.fn(async () => {});
  const shop = await listen(
    createCheckout({ code, fulfil, destination: payment.destination, publicKey: sandbox.publicKey }),
  );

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
  const shop = createCheckout({ code, fulfil, destination: payment.destination, publicKey: sandbox.publicKey });
  const send = (path, body) => shop.fetch(new Request(`http://shop.test${path}`, { method: "POST", body }));
  const { webhook } = await sandbox.approve((await (await send("/orders")).json()).id);

  const copies = await Promise.allSettled([1, 2].map(() => send("/webhook", webhook.token)));
  expect(copies.map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect((await send("/webhook", webhook.token)).status).toBe(200);
});
