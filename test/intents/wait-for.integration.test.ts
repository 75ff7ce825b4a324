import { createClient, paymentIntent } from "barewire/intents";
import { http2Transport } from "barewire/node";
import { describe, expect, test, vi } from "vitest";
import { fakeClock } from "../helpers/clock.ts";
import { startCodeGrpc } from "../helpers/code-grpc.ts";
import { order, setUp } from "../helpers/peer-client.ts";
import { payment, setUpInProcess } from "../helpers/sandbox.ts";

describe.each(["socket", "polling"])("waitFor by %s", (by) => {
  test.each(["submitted", "rejected", "aborted", "timeout"])("ends as %s and goes quiet", async (ending) => {
    const { peer, code, intent, key } = await setUp({ by });
    const controller = new AbortController();
    const options = { signal: controller.signal, timeoutMs: ending === "timeout" ? 400 : 4000 };
    const outcome = code.waitFor(intent, options).catch((error) => error.code);
    if (ending !== "timeout") await expect.poll(() => peer.calls).toContain("getStatus");
    if (ending === "submitted") peer.pay(key);
    if (ending === "rejected") peer.emit(key, "clientRejectedPayment");
    if (ending === "aborted") controller.abort();
    expect(await outcome).toBe(ending);
    await expect.poll(peer.openSockets).toBe(0);
    // A call may still have been on its way.
    const limit = peer.calls.length + 1;
    await new Promise((resolve) => setTimeout(resolve, 60));
    expect(peer.calls.length).toBeLessThanOrEqual(limit);
  });
});

class SilentSocket extends EventTarget {
  binaryType = "";
  send() {}
  close() {}
}

// Without a network, every fake timer is the client's own.
test.each([
  ["between polls", { fetch: async () => new Response() }],
  ["in a backoff", { fetch: async () => new Response(null, { status: 503 }) }],
  ["on a silent socket", { socketUrl: "ws://127.0.0.1", WebSocket: SilentSocket }],
])("an abort %s leaves no timer", async (_, options) => {
  const intent = await paymentIntent(order);
  const { setTimeout: realTimeout } = globalThis;
  const settle = () => new Promise((resolve) => realTimeout(resolve, 20));
  fakeClock();
  const controller = new AbortController();
  const code = createClient({ url: "http://127.0.0.1", ...options });
  const outcome = code.waitFor(intent, { signal: controller.signal, timeoutMs: 60_000 });
  while (vi.getTimerCount() < 2) await settle();
  await settle();
  controller.abort();
  await expect(outcome).rejects.toMatchObject({ code: "aborted" });
  await settle();
  expect(vi.getTimerCount()).toBe(0);
});

test("a payment is found after another reader acknowledged its message", async () => {
  const { peer, code, intent, key } = await setUp();
  peer.emit(key, "clientRejectedPayment");
  peer.pay(key);
  await code.ackMessages(intent, (await code.pollMessages(intent)).slice(1));
  expect(await code.waitFor(intent)).toBe("submitted");
});

async function setUpGrpc() {
  const { url, peer } = await startCodeGrpc();
  const code = createClient({ transport: http2Transport({ url }), retryDelayMs: 1, pollIntervalMs: 5 });
  const intent = await paymentIntent(order);
  return { peer, code, intent, key: intent.rendezvous.publicKey };
}

describe.each([
  ["a socket", () => setUp({ by: "socket" })],
  ["gRPC", setUpGrpc],
])("over %s", (_, start) => {
  test("waitFor and messages poll when the payer holds the stream, and leave it alone afterwards", async () => {
    const { peer, code, intent, key } = await start();
    peer.streamFaults.push("[aborted] stream already exists", "[aborted] stream already exists");
    const [outcome, message] = [code.waitFor(intent), code.messages(intent).next()];
    await expect.poll(() => peer.streamFaults).toEqual([]);
    peer.faults.push({ error: "[internal]" });
    await expect.poll(() => peer.faults).toEqual([]);
    peer.pay(key);
    expect([await outcome, (await message).value.kind.case, peer.opened]).toEqual(["submitted", "intentSubmitted", 0]);
  });

  test("a stream that fails in another way is opened again", async () => {
    const { peer, code, intent, key } = await start();
    peer.streamFaults.push("[internal]", "[aborted] terminating unhealthy stream");
    peer.pay(key);
    expect([await code.waitFor(intent), peer.opened]).toEqual(["submitted", 1]);
  });
});

test.each([{ error: "[internal] " }, { error: "[unknown] x" }, { http: 500 }, { http: 500, error: "no status" }])(
  "waitFor goes on after %o from a poll or from the status",
  async (fault) => {
    const { peer, code, intent, key } = await setUp();
    peer.faults.push(fault, undefined, fault);
    const outcome = code.waitFor(intent);
    await expect.poll(() => peer.faults).toEqual([]);
    expect(peer.calls.slice(0, 3)).toEqual(["pollMessages", "pollMessages", "getStatus"]);
    peer.pay(key);
    expect(await outcome).toBe("submitted");
  },
);

test("waitFor ends at once on a refusal that will not pass", async () => {
  const { peer, code, intent } = await setUp();
  peer.faults.push({ http: 500, error: "[invalid_argument] unreadable" });
  await expect(code.waitFor(intent)).rejects.toMatchObject({ status: "invalid_argument" });
});

test.each([
  ["gives up on a rejected intent after 10 failures", "reject", 500, 10],
  ["still hears of a later payment", "scan", "submitted", 20],
])("where only the status fails, waitFor %s", async (_, action, outcome, expectedFailures) => {
  const { sandbox, endpoint, code } = await setUpInProcess();
  const intent = await paymentIntent(payment);
  await code.createIntent(intent);
  await sandbox[action](intent.id);
  let failures = 0;
  async function fetch(url, init) {
    if (!Buffer.from(init.body).includes("getStatus")) return sandbox.fetch(url, init);
    if (++failures === 20) await sandbox.approve(intent.id);
    return new Response(null, { status: 500 });
  }
  const waiting = createClient({ ...endpoint, fetch, pollIntervalMs: 1 }).waitFor(intent);
  expect([await waiting.catch((error) => error.httpStatus), failures]).toEqual([outcome, expectedFailures]);
});
