// Runs examples/checkout.ts on workerd, which cancels a request when its connection is reset.

import { once } from "node:events";
import { connect } from "node:net";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../../bench/bundles.js";
import { requireFrom } from "../helpers/install.js";
import { listen, payment, setUp } from "../helpers/sandbox.ts";

const { Miniflare } = requireFrom("test/runtimes/workerd", "miniflare");

/** `warehouse(step, id)` runs here, in the test, for each of the two steps of the worker's `fulfil`. */
async function startShop(handler, warehouse) {
  const { sandbox, url } = await setUp({ fetch: async () => new Response() });
  const warehouseUrl = await listen({
    async fetch(request) {
      await warehouse(...new URL(request.url).pathname.split("/").slice(1));
      return new Response();
    },
  });
  const shop = {
    destination: payment.destination,
    publicKey: sandbox.publicKey,
    webhookUrl: "http://shop.test/webhook",
  };
  const script = bundle(
    `
    import { createClient } from "barewire/intents";
    import { createCheckout } from ${JSON.stringify(resolve("examples/checkout.ts"))};
    const checkout = createCheckout({
      ...${JSON.stringify(shop)},
      code: createClient({ url: "${url}" }),
      async fulfil(id) {
        for (const step of ["pack", "ship"]) await fetch("${warehouseUrl}/" + step + "/" + id);
      },
    });
    export default ${handler};`,
    [],
  ).text;
  const miniflare = new Miniflare({
    modules: true,
    script,
    compatibilityDate: "2026-04-01",
    cf: false,
    host: "127.0.0.1",
    // Miniflare's usual entry point is a proxy, which hides a reset from the worker.
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
  });
  onTestFinished(() => miniflare.dispose());
  const { origin, port } = await miniflare.unsafeGetDirectURL();
  const post = (path, body) => fetch(origin + path, { method: "POST", body });

  return async function payForOrder() {
    const { id } = await (await post("/orders")).json();
    const { token } = (await sandbox.approve(id)).webhook;
    const requests = {
      webhook: `POST /webhook HTTP/1.1\r\nHost: shop.test\r\nContent-Length: ${token.length}\r\n\r\n${token}`,
      poll: `GET /orders/${id} HTTP/1.1\r\nHost: shop.test\r\n\r\n`,
    };
    return {
      id,
      redeliver: async () => (await post("/webhook", token)).status,
      async open(kind) {
        const socket = connect(Number(port), "127.0.0.1");
        await once(socket, "connect");
        socket.write(requests[kind]);
        return socket;
      },
    };
  };
}

/** Pays for an order for each plan, resets its first request as planned, and redelivers its webhook as Code does. */
async function checkOutAll(handler, plans) {
  const [paid, shipped, hooks] = [[], [], new Map()];
  const payForOrder = await startShop(handler, async (step, id) => {
    if (step === "ship") shipped.push(id);
    await hooks.get(`${step} ${id}`)?.();
  });

  async function checkOut({ kind, moment, delayMs }) {
    const { id, open, redeliver } = await payForOrder();
    paid.push(id);
    const socket = await open(kind);
    if (moment === "after") await once(socket, "data");
    if (moment === "pack" || moment === "ship") {
      await new Promise((reached) => {
        hooks.set(`${moment} ${id}`, () => {
          reached();
          // The step is still running when the reset arrives.
          return sleep(delayMs + 200);
        });
      });
    }
    if (delayMs) await sleep(delayMs);
    socket.resetAndDestroy();
    let status = 0;
    for (let tries = 0; tries < 5 && status !== 200; tries++) status = await redeliver();
    expect([status, await redeliver()]).toEqual([200, 200]);
  }

  await Promise.all(plans.map(checkOut));
  expect(shipped.sort()).toEqual(paid.sort());
}

function plansFor(moments, copies) {
  const delays = fc.sample(fc.nat(10), 2 * moments.length * copies);
  return delays.map((delayMs, index) => ({
    kind: index % 2 ? "poll" : "webhook",
    moment: moments[Math.floor(index / 2) % moments.length],
    delayMs,
  }));
}

test("every paid order is fulfilled once, though connections are reset before, during and after", async () => {
  await checkOutAll("checkout", plansFor(["before", "pack", "ship", "after"], 3));
}, 30_000);

test("without ctx, a later webhook takes over a fulfilment that was cancelled", async () => {
  await checkOutAll("{ fetch: (request) => checkout.fetch(request) }", plansFor(["pack"], 2));
}, 30_000);
