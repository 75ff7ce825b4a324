// What the programs share: the stored files, checks of errors, and small gRPC servers on loopback.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createSecureServer, createServer } from "node:http2";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readFields, Writer } from "barewire";
import { parseProto } from "barewire/schema";

export const stored = (name) => fileURLToPath(new URL(`../stored/${name}`, import.meta.url));
export const readStored = (name) => readFileSync(stored(name), "utf8");
export const readExpected = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url), "utf8"));
export const shop = parseProto({ "shop.proto": readStored("shop.proto"), "legacy.proto": readStored("legacy.proto") });

/** An application's whole configuration, which programs pass where options go. */
export const config = { appName: "shop", region: "eu", logLevel: "info", database: { pool: 4 } };

/** For assert.throws and assert.rejects: checks the class, the name, the code and any other facts. */
export const failure =
  (Class, name) =>
  (code, facts = {}) =>
  (error) => {
    assert.ok(error instanceof Class && error instanceof Error, error);
    for (const [key, value] of Object.entries({ name, code, ...facts })) assert.deepEqual(error[key], value);
    return true;
  };

/** Later versions may add keys to a result. */
export function assertHas(actual, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, actual[key]])), expected);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "barewire-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

/** Self-signed, so it is its own authority, for the server and for the client. */
export function certificate() {
  const folder = temporaryFolder();
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=echo.test";
  const names = ["-addext", "subjectAltName=DNS:echo.test,IP:127.0.0.1"];
  execFileSync("openssl", [...request.split(" "), ...names, "-out", certFile, "-keyout", keyFile], { stdio: "pipe" });
  return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}

function frame(bytes, flags = 0) {
  const header = Buffer.from([flags, 0, 0, 0, 0]);
  header.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([header, bytes]);
}

function unframe(body) {
  if (body.length === 0) return [];
  const end = 5 + body.readUInt32BE(1);
  const bytes = body.subarray(5, end);
  return [body[0] ? gunzipSync(bytes) : bytes, ...unframe(body.subarray(end))];
}

function reflectionReply(request) {
  const reply = new Writer();
  if (readFields(request).some(({ number }) => number === 7))
    return reply.message(6, (list) => list.message(1, (service) => service.string(1, "shop.v1.Echo"))).finish();
  // A FileDescriptorResponse has the same bytes as a FileDescriptorSet.
  return reply.message(4, shop.toDescriptorSet()).finish();
}

function answer(path, body) {
  const requests = unframe(body);
  const replies = {
    Say: () => requests,
    Chat: () => requests,
    Repeat: () => [...requests, ...requests],
    Join: () => [Buffer.concat(requests)],
    ServerReflectionInfo: () => requests.map(reflectionReply),
  }[path.split("/").pop()]?.();
  return {
    frames: Buffer.concat((replies ?? []).map((reply) => frame(reply))),
    trailers: { "grpc-status": replies ? "0" : "5", "grpc-message": replies ? "" : "gone", "x-last": "yes" },
  };
}

/** Serves shop.v1.Echo over HTTP/2. `seen` has the headers of each call. */
export async function echoServer(tls) {
  const seen = [];
  const server = tls ? createSecureServer(tls) : createServer();
  server.on("session", (session) => session.unref());
  server.on("stream", (stream, headers) => {
    seen.push(headers);
    let pending = Buffer.alloc(0);
    const path = headers[":path"];
    stream.on("error", () => {});
    if (path.endsWith("/Hang")) return;
    stream.respond({ ":status": 200, "content-type": "application/grpc", "x-first": "yes" }, { waitForTrailers: true });
    stream.on("wantTrailers", () => stream.sendTrailers(answer(path, Buffer.alloc(0)).trailers));
    stream.on("data", (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (!path.endsWith("/Join") && pending.length >= 5 && pending.length >= 5 + pending.readUInt32BE(1)) {
        const end = 5 + pending.readUInt32BE(1);
        stream.write(answer(path, pending.subarray(0, end)).frames);
        pending = pending.subarray(end);
      }
    });
    stream.on("end", () => stream.end(path.endsWith("/Join") ? answer(path, pending).frames : undefined));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const address = `127.0.0.1:${server.address().port}`;
  return { address, url: `${tls ? "https" : "http"}://${address}`, seen };
}

/** The same service as a gRPC-Web fetch handler. */
export async function echoWeb(request) {
  const isText = request.headers.get("content-type").includes("text");
  const body = isText ? Buffer.from(await request.text(), "base64") : Buffer.from(await request.arrayBuffer());
  const { frames, trailers } = answer(new URL(request.url).pathname, body);
  const lines = Object.entries(trailers).map(([name, value]) => `${name}: ${value}\r\n`);
  const reply = Buffer.concat([frames, frame(Buffer.from(lines.join("")), 0x80)]);
  const headers = { "content-type": isText ? "application/grpc-web-text" : "application/grpc-web+proto" };
  return new Response(isText ? reply.toString("base64") : reply, { headers });
}
