import { once } from "node:events";
import { request as plainRequest } from "node:http";
import { request } from "node:https";
import { buffer } from "node:stream/consumers";
import * as sdk from "@code-wallet/client";
import * as rpc from "@code-wallet/rpc";
import * as grpc from "@grpc/grpc-js";
import { toHex } from "barewire";
import { createSender, RequestEnvelope, ResponseEnvelope } from "barewire/envelope";
import { createClient, paymentIntent } from "barewire/intents";
import { http2Transport, serve } from "barewire/node";
import { createProxy } from "barewire/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { alice, authority, bob, server, stranger } from "../helpers/certificates.ts";
import { startCodeGrpc } from "../helpers/code-grpc.ts";
import { bind, Echo, startGrpcJs } from "../helpers/grpc-servers.ts";
import { order } from "../helpers/peer-client.ts";
import { WebSocket, WebSocketServer } from "../helpers/peer-server.ts";

const ECHO = { services: { Echo: "test.v1.Echo" }, clientStreams: ["Echo.Chat"] };
const envelope = (method, note = {}) =>
  RequestEnvelope.encode({ service: "Echo", method, body: Echo.Say.request.encode(note) });

async function setUp(options = ECHO, start = startGrpcJs, tls?) {
  const upstream = await start();
  const proxy = createProxy({ transport: http2Transport({ url: upstream.url }), ...options });
  const { url, close } = await serve(proxy, { tls });
  onTestFinished(close);
  const send = (method, note = {}, more = {}, service = "Echo") =>
    createSender({ url }).send({ service, method, body: Echo.Say.request.encode(note) }, more);
  return { ...upstream, proxy, url, socketUrl: url.replace("http", "ws"), send };
}

/** Opens a socket, and gathers each reply's text, or its error, until it closes. */
async function open(url, options?) {
  const socket = new WebSocket(url, options);
  const heard = [];
  socket.on("message", (data) => {
    const { result, message, body } = ResponseEnvelope.decode(data);
    heard.push(result ? message : Echo.Say.response.decode(body).text);
  });
  await once(socket, "open");
  return { socket, heard, closed: once(socket, "close").then(([code]) => ({ code, heard })) };
}

test("the official SDK reaches a grpc-js server, by POST and by WebSocket", async () => {
  const { url: endpoint, socketUrl, peer, calls } = await setUp({}, startCodeGrpc);
  const { id: intent } = await sdk.paymentIntents.create({ ...order, amount: 0.25, mode: "payment", endpoint });
  expect(await sdk.getStatus({ intent, endpoint })).toMatchObject({ status: "pending", exists: true });
  expect(calls.map((call) => call.getPath())).toEqual([
    "/code.messaging.v1.Messaging/SendMessage",
    "/code.micropayment.v1.MicroPayment/GetStatus",
  ]);
  const { value } = calls[0].request.rendezvousKey;
  peer.pay(value);
  vi.stubGlobal("WebSocket", WebSocket);
  onTestFinished(() => void vi.unstubAllGlobals());
  const getStatus = await rpc.RpcStream.createUnaryMethod(rpc.MicroPayment, "getStatus", socketUrl);
  expect((await getStatus(new rpc.GetStatusRequest({ intentId: { value } }))).intentSubmitted).toBe(true);
});

test("live messages come through a WebSocket that another host opened", async () => {
  const { url, proxy, peer } = await setUp({}, startCodeGrpc);
  const host = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (socket) => proxy.accept(socket));
  onTestFinished(() => host.close());
  await once(host, "listening");
  const code = createClient({ url, socketUrl: `ws://127.0.0.1:${host.address().port}`, WebSocket });
  const intent = await paymentIntent(order);
  await code.createIntent(intent);
  const outcome = code.waitFor(intent);
  await expect.poll(() => peer.pongs).toBe(1);
  peer.pay(intent.rendezvous.publicKey);
  expect(await outcome).toBe("submitted");
  await expect.poll(peer.openSockets).toBe(0);
});

describe.each([
  ["Chat", "streamChatEvents", "/code.chat.v1.Chat/StreamChatEvents"],
  ["Messaging", "openMessageStreamWithKeepAlive", "/code.messaging.v1.Messaging/OpenMessageStreamWithKeepAlive"],
  ["Transaction", "startSwap", "/code.transaction.v2.Transaction/StartSwap"],
  ["Transaction", "submitIntent", "/code.transaction.v2.Transaction/SubmitIntent"],
  ["Transaction", "swap", "/code.transaction.v2.Transaction/Swap"],
])("%s.%s", (service, method, path) => {
  function startEndlessEcho() {
    const server = new grpc.Server();
    server.register(path, (call) => call.on("data", (bytes) => call.write(bytes)), Buffer.from, Buffer.from, "bidi");
    return bind(server);
  }

  test("streams both ways by default, and a POST gets its first reply", async () => {
    const { socketUrl, send } = await setUp({}, startEndlessEcho);
    const { socket, heard } = await open(socketUrl);
    for (const text of ["a", "b", "c"]) {
      socket.send(RequestEnvelope.encode({ service, method, body: Echo.Say.request.encode({ text }) }));
    }
    await expect.poll(() => heard).toEqual(["a", "b", "c"]);
    expect(toHex(await send(method, { text: "a" }, {}, service))).toBe("0a0161");
  });
});

describe("by POST", () => {
  test.each([1, 3])("a live stream of %i replies gives its first, and is cancelled", async (count) => {
    const { send, seen } = await setUp();
    expect(Echo.Say.response.decode(await send("repeat", { text: "a", count, hang: true }))).toMatchObject({
      text: "a",
      count: 0,
    });
    await expect.poll(() => seen.cancelled).toBe(1);
  });

  test("an error right behind the only reply is passed on, and no reply is an error", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { send } = await setUp();
    await expect(send("repeat", { count: 1, status: 9 })).rejects.toMatchObject({ status: "failed_precondition" });
    await expect(send("repeat", { count: 0 })).rejects.toMatchObject({ status: "internal" });
  });

  test("only the table's services are reached, and a status is passed on", async () => {
    const { send, seen, url } = await setUp();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(toHex(await send("say", { text: "a" }))).toBe("0a0161");
    await expect(send("say", { status: 5, text: "gone" })).rejects.toThrow("[not_found] gone");
    for (const service of ["Messaging", "constructor", "test.v1.Echo"]) {
      await expect(send("say", {}, {}, service)).rejects.toMatchObject({ status: "unimplemented" });
    }
    for (const method of ["", "../other.Idle/X", "say?x"]) {
      await expect(send(method)).rejects.toMatchObject({ status: "invalid_argument" });
    }
    expect(seen.calls).toHaveLength(2);
  });

  test("an offer of HTTP/2 is passed over", async () => {
    const outgoing = plainRequest((await setUp()).url, {
      method: "POST",
      headers: { connection: "upgrade", upgrade: "h2c" },
    });
    const [incoming] = await once(outgoing.end(envelope("say", { text: "a" })), "response");
    expect(toHex(await buffer(incoming))).toBe("12030a0161");
  });

  test("bodies are capped, calls have a deadline, and a client that leaves cancels its call", async () => {
    const { send, seen } = await setUp({ ...ECHO, maxBytes: 100, timeoutMs: 1000 });
    await expect(send("say", { text: "a".repeat(100) })).rejects.toMatchObject({ httpStatus: 413 });
    await expect(send("say", { hang: true }, { signal: AbortSignal.timeout(200) })).rejects.toThrow();
    await expect.poll(() => seen.cancelled, { timeout: 600 }).toBe(1);
    await expect(send("say", { hang: true })).rejects.toMatchObject({ status: "deadline_exceeded" });
  });

  test("callers learn neither the server's address nor a hook's error", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { send, server } = await setUp({
      ...ECHO,
      authorize: ({ method }) => method === "say" || Promise.reject(new Error("s3cret")),
    });
    await expect(send("repeat")).rejects.toThrow(/\[internal\] the proxy failed$/);
    server.forceShutdown();
    await expect(send("say")).rejects.toThrow(/\[unavailable\] the proxy cannot reach its server$/);
    expect(log).toHaveBeenCalledTimes(2);
  });

  test("authorize allows only by true or metadata, and sees one spelling of a method", async () => {
    const verdicts = [false, undefined, "yes", {}, { metadata: { "x-user": "ada" } }];
    const methods = new Set();
    const { send, seen } = await setUp({ ...ECHO, authorize: ({ method }) => methods.add(method) && verdicts.shift() });
    for (const method of ["say", "Say", "say", "Say"]) {
      await expect(send(method)).rejects.toMatchObject({ status: "permission_denied" });
    }
    await send("say");
    expect([[...methods], seen.calls.map(({ metadata }) => metadata.get("x-user"))]).toEqual([["say"], [["ada"]]]);
  });
});

describe("by WebSocket", () => {
  test("a server stream ends with its status and a closed socket", async () => {
    const { socket, closed } = await open((await setUp()).socketUrl);
    socket.send(envelope("repeat", { text: "a", count: 2, status: 9, padding: new Uint8Array(70_000) }));
    expect(await closed).toEqual({ code: 1000, heard: ["a", "a", "[failed_precondition] a"] });
  });

  test("fragments and pings are understood, and a socket keeps to one method", async () => {
    const { socket, heard, closed } = await open((await setUp()).socketUrl);
    const bytes = envelope("chat", { text: "a".repeat(200) });
    socket.send(bytes.subarray(0, 9), { fin: false });
    socket.ping("x");
    socket.send(bytes.subarray(9));
    expect(`${(await once(socket, "pong"))[0]}`).toBe("x");
    await expect.poll(() => heard).toEqual(["a".repeat(200)]);
    socket.send(envelope("say"));
    expect((await closed).heard[1]).toBe("[invalid_argument] a socket carries one method");
  });

  test.each([
    ["text", (socket) => socket.send("hi"), { heard: [expect.stringContaining("text frame")] }],
    [
      "no envelope",
      (socket) => socket.send(Uint8Array.of(255)),
      { heard: [expect.stringContaining("not an envelope")] },
    ],
    ["silence", () => {}, { heard: [expect.stringContaining("no request came")] }],
    ["too much", (socket) => socket.send(new Uint8Array(101)), { code: 1009 }],
    ["no mask", (socket) => socket.send(envelope("say"), { mask: false }), { code: 1002 }],
  ])("%s closes the socket", async (_, act, outcome) => {
    const { socket, closed } = await open((await setUp({ ...ECHO, maxBytes: 100, timeoutMs: 300 })).socketUrl);
    act(socket);
    expect(await closed).toMatchObject(outcome);
  });

  test("a slow socket holds the server back, and a lost one cancels its call", async () => {
    const { socketUrl, seen } = await setUp();
    const { socket } = await open(socketUrl);
    socket.send(envelope("repeat", { count: 20_000, padding: new Uint8Array(60_000) }));
    socket.pause();
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect(seen.written).toBeLessThan(500);
    socket.terminate();
    await expect.poll(() => seen.calls[0].cancelled).toBe(true);
  });
});

describe("over TLS", () => {
  const tls = { cert: server.cert, key: server.key };
  const FORGED = { "x-forwarded-client-cert": "Subject=CN=alice", "x-client-cn": "alice", peer: "alice" };
  async function post(url, { cert, key } = {}) {
    const outgoing = request(url, { method: "POST", ca: authority.cert, cert, key, headers: FORGED, agent: false });
    const [incoming] = await once(outgoing.end(envelope("say")), "response");
    return ResponseEnvelope.decode(await buffer(incoming)).message;
  }

  test("the identity comes from the client's certificate", async () => {
    const peers = [];
    const authorize = ({ peer }) => peers.push(peer) && peer.commonName === "alice";
    const { url, socketUrl } = await setUp({ ...ECHO, authorize }, startGrpcJs, { ...tls, clientCa: authority.cert });
    expect([await post(url, alice), await post(url, bob)]).toEqual(["", expect.stringContaining("permission_denied")]);
    for (const client of [undefined, stranger]) await expect(post(url, client)).rejects.toThrow();
    const { socket, closed } = await open(socketUrl, { ca: authority.cert, cert: alice.cert, key: alice.key });
    socket.send(envelope("say", { text: "a" }));
    expect((await closed).heard).toEqual(["a"]);
    expect(peers).toMatchObject([
      { altNames: ["URI:spiffe://shop/alice", "DNS:alice.test"] },
      { commonName: "bob" },
      { commonName: "alice" },
    ]);
  });

  test("with no client CA there is no identity, whatever is shown or claimed", async () => {
    const peers = [];
    const { url, proxy } = await setUp({ ...ECHO, authorize: ({ peer }) => peers.push(peer) > 0 }, startGrpcJs, tls);
    await post(url, alice);
    await proxy.fetch(new Request(url, { method: "POST", body: envelope("say") }), { peer: { commonName: "alice" } });
    expect(peers).toEqual([undefined, undefined]);
  });
});
