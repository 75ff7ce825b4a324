import { createClient, paymentIntent } from "barewire/intents";
import { http2Transport } from "barewire/node";
import { expect, test } from "vitest";
import { startCodeGrpc } from "../helpers/code-grpc.ts";
import { order } from "../helpers/peer-client.ts";

async function setUp(options = {}) {
  const upstream = await startCodeGrpc();
  const transport = http2Transport({ url: upstream.url });
  const intent = await paymentIntent(order);
  return {
    ...upstream,
    transport,
    intent,
    key: intent.rendezvous.publicKey,
    code: createClient({ transport, retryDelayMs: 1, ...options }),
  };
}

test("the client speaks gRPC itself, and its live messages outlast a lost stream", async () => {
  const { code, peer, intent, key } = await setUp();
  await code.createIntent(intent);
  expect(await code.getStatus(intent.id)).toEqual({ exists: true, codeScanned: false, intentSubmitted: false });
  peer.emit(key, "codeScanned");
  const messages = code.messages(intent);
  expect((await messages.next()).value.kind.case).toBe("codeScanned");
  await expect.poll(() => peer.pongs).toBe(1);
  peer.cutSockets();
  peer.pay(key);
  expect((await messages.next()).value.kind.case).toBe("intentSubmitted");
  await messages.return();
  await expect.poll(peer.openSockets).toBe(0);
  expect([await code.waitFor(intent), peer.calls.includes("pollMessages")]).toEqual(["submitted", false]);
});

test("a transport that cannot stream requests is polled", async () => {
  const { transport, peer, intent, key } = await setUp();
  const code = createClient({ transport: { ...transport, duplex: false }, pollIntervalMs: 5 });
  await code.createIntent(intent);
  peer.pay(key);
  expect([await code.waitFor(intent), peer.opened]).toEqual(["submitted", 0]);
});

test("failures have the same codes as through envelopes, and pass or are retried alike", async () => {
  const { code, peer, intent, server } = await setUp({ timeoutMs: 500 });
  peer.faults.push({ error: "[unavailable] busy" }, { error: "[invalid_argument] no" });
  await expect(code.createIntent(intent)).rejects.toMatchObject({
    name: "EnvelopeError",
    code: "remote",
    status: "invalid_argument",
  });
  await expect(code.getStatus(intent.id, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "aborted" });
  server.forceShutdown();
  await expect(code.getStatus(intent.id)).rejects.toMatchObject({ code: "network" });
});

test("a transport and a URL together are refused", () => {
  expect(() => createClient({ transport: http2Transport({ url: "127.0.0.1:1" }), url: "http://127.0.0.1:1" })).toThrow(
    "takes the place of url",
  );
});
