// barewire/grpc and /node, and the proxy of barewire/server.
import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:https";
import { fromHex, toHex } from "barewire";
import { createSender, EnvelopeError, RequestEnvelope, ResponseEnvelope } from "barewire/envelope";
import { createGrpcClient, GrpcError, listServices, reflect, webTransport } from "barewire/grpc";
import { createClient } from "barewire/intents";
import { http2Transport, serve } from "barewire/node";
import { createProxy, ServerError } from "barewire/server";
import {
  assertHas,
  certificate,
  collect,
  config,
  echoServer,
  echoWeb,
  failure,
  readExpected,
  shop,
} from "./support.js";

const grpcError = failure(GrpcError, "GrpcError");
const envelopeError = failure(EnvelopeError, "EnvelopeError");
const [Say, Repeat, Join, Chat, Fail] = shop.service("Echo").methods;
const hi = { text: "hi", count: 0 };
const echo = await echoServer();
const web = await serve({ fetch: echoWeb });
const transport = http2Transport({
  url: echo.url,
  metadata: { "x-all": "1" },
  token: async ({ path }) => path,
  connectTimeoutMs: 20_000,
});

for (const each of [
  transport,
  webTransport({ url: web.url }),
  webTransport({ url: "https://echo.test", text: true, fetch: (url, init) => echoWeb(new Request(url, init)) }),
]) {
  const client = createGrpcClient({ ...config, transport: each });
  assert.equal(each.duplex, each === transport);
  assert.deepEqual(await client.unary(Say, { text: "hi" }), hi);
  assert.equal(toHex(await client.unary("shop.v1.Echo/Say", fromHex("1007"))), "1007");
  assert.deepEqual(await collect(client.serverStream(Repeat, hi)), [hi, hi]);
  assert.deepEqual((await collect(each.call("/shop.v1.Echo/Say", fromHex("1007")))).map(toHex), ["1007"]);
  await assert.rejects(
    client.unary(Fail, hi),
    grpcError("not_found", { status: 5, reason: "gone", source: "server", details: [] }),
  );
  await assert.rejects(client.unary(Say, hi, { maxBytes: 1 }), grpcError("resource_exhausted"));
  await assert.rejects(client.unary(Say, hi, { signal: AbortSignal.abort() }), grpcError("canceled"));
  assert.deepEqual(await listServices(each), ["shop.v1.Echo"]);
  assert.equal((await reflect(each, { symbols: ["shop.v1.Echo"] })).method("Chat").stream, "both");
}

const client = createGrpcClient({ transport });
assert.deepEqual(await client.clientStream(Join, [{ text: "a" }, { count: 2 }]), { text: "a", count: 2 });
assert.deepEqual(await collect(client.bidiStream(Chat, [hi, hi])), [hi, hi]);
const heard = {};
const listen = (metadata) => Object.assign(heard, metadata);
await client.unary(Say, hi, {
  metadata: { "x-id-bin": fromHex("010203") },
  gzip: true,
  timeoutMs: 20_000,
  onHeaders: listen,
  onTrailers: listen,
});
assertHas(heard, { "x-first": ["yes"], "x-last": ["yes"] });
assertHas(echo.seen.at(-1), {
  "x-all": "1",
  "x-id-bin": "AQID",
  "grpc-encoding": "gzip",
  authorization: "Bearer /shop.v1.Echo/Say",
});
await assert.rejects(
  client.unary("shop.v1.Echo/Hang", fromHex(""), { timeoutMs: 20 }),
  grpcError("deadline_exceeded", { source: "client" }),
);

// A program's own transport, and its own codecs, need only the released members.
const ownTransport = {
  duplex: false,
  async *call(_, bytes) {
    yield bytes;
  },
  close() {},
};
const ownMethod = { service: "a.B", method: "C", request: { encode: fromHex }, response: { decode: toHex } };
assert.equal(await createGrpcClient({ transport: ownTransport }).unary(ownMethod, "0801"), "0801");
const statusTransport = {
  duplex: false,
  async *call() {
    yield fromHex("0801");
  },
};
assert.equal(
  (await createClient({ transport: statusTransport }).getStatus(readExpected("intents.json").address)).exists,
  true,
);

const { cert, key } = certificate();
const secure = await echoServer({ cert, key, ca: cert, requestCert: true });
for (const options of [
  { tls: { ca: cert, cert, key, servername: "echo.test" } },
  { tls: { insecure: true, cert, key }, authority: "other.test" },
]) {
  const overTls = http2Transport({ url: secure.address, ...options });
  assert.deepEqual(await createGrpcClient({ transport: overTls }).unary(Say, hi), hi);
  overTls.close();
}

let peer;
const proxy = createProxy({
  transport,
  services: { Echo: "shop.v1.Echo" },
  clientStreams: ["Echo.chat"],
  maxBytes: 999,
  timeoutMs: 20_000,
  authorize(call) {
    peer = call.peer;
    if (call.method === "join") throw new ServerError("unauthenticated", "who");
    return call.method !== "repeat" && { metadata: { "x-service": call.service } };
  },
});
const send = (method) =>
  createSender({ url: "http://proxy.test", fetch: proxy.fetch }).send({
    service: "Echo",
    method,
    body: fromHex("1007"),
  });
assert.deepEqual(
  [toHex(await send("say")), echo.seen.at(-1)["x-service"], proxy.maxBytes, typeof proxy.accept],
  ["1007", "Echo", 999, "function"],
);
for (const [method, status] of Object.entries({
  fail: "not_found",
  repeat: "permission_denied",
  join: "unauthenticated",
}))
  await assert.rejects(send(method), envelopeError("remote", { status }));

const https = await serve(proxy, { tls: { cert, key, clientCa: cert } });
const post = request(https.url, { method: "POST", ca: cert, cert, key, agent: false });
const [response] = await once(
  post.end(RequestEnvelope.encode({ service: "Echo", method: "say", body: fromHex("1007") })),
  "response",
);
assert.equal(toHex(ResponseEnvelope.decode(Buffer.concat(await collect(response))).body), "1007");
assert.equal(peer.commonName, "echo.test");
await https.close();
await web.close();
transport.close();

const facts = { source: "server", trailers: { a: ["b"] }, details: [], httpStatus: 404, cause: new Error("cause") };
grpcError("unimplemented", { status: 12, reason: "why", ...facts })(new GrpcError("unimplemented", "why", facts));
const codes =
  "canceled unknown invalid_argument deadline_exceeded not_found already_exists permission_denied resource_exhausted failed_precondition aborted out_of_range unimplemented internal unavailable data_loss unauthenticated";
for (const [index, code] of codes.split(" ").entries())
  grpcError(code, { status: index + 1, source: "client" })(new GrpcError(code, "why"));
