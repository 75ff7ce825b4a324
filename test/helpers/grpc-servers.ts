// gRPC servers that we did not write, on 127.0.0.1.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { ConnectError } from "@connectrpc/connect";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { parseProto } from "barewire/schema";
import { onTestFinished } from "vitest";
import { vectors } from "../vectors/hard-cases.json";
import { descriptorSet } from "./protoc.ts";

export const PROTO = "test/grpc/echo.proto";
const files = { "echo.proto": readFileSync(PROTO, "utf8") };
export const Echo = Object.fromEntries(
  parseProto(files)
    .service("Echo")
    .methods.map((method) => [method.method, method]),
);

export const hardCase = (name) => vectors.find((vector) => vector.name === name);
const definition = loadSync([PROTO, "test/grpc/other.proto"], { keepCase: true, longs: String });

/** `seen` tells what the server saw. */
export async function startGrpcJs({
  port = 0,
  credentials = grpc.ServerCredentials.createInsecure(),
  reflection = true,
  options = {},
} = {}) {
  const server = new grpc.Server({ "grpc.max_receive_message_length": -1, ...options });
  const seen = { calls: [], cancelled: 0, written: 0, peers: new Set() };
  const begin = (call) => {
    seen.calls.push(call);
    seen.certificate = call.getAuthContext().sslPeerCertificate;
    seen.peers.add(call.getPeer());
  };
  const failure = ({ status, text }) => {
    const metadata = new grpc.Metadata();
    metadata.set("grpc-status-details-bin", Buffer.from(hardCase("grpc-status-details").hex, "hex"));
    return { code: status, details: text, metadata };
  };
  const hang = (call) => call.on("cancelled", () => seen.cancelled++);
  const echoed = ({ metadata }) => {
    const copy = metadata.clone();
    for (const name of Object.keys(copy.getMap())) if (!name.startsWith("x-")) copy.remove(name);
    return copy;
  };

  server.addService(definition["test.v1.Echo"], {
    Say(call, done) {
      begin(call);
      if (call.request.hang) return hang(call);
      if (call.request.status) return done(failure(call.request));
      call.sendMetadata(echoed(call));
      done(null, call.request, echoed(call));
    },
    async Repeat(call) {
      begin(call);
      const { text, count = 0, padding, status } = call.request;
      for (; seen.written < count && !call.cancelled; seen.written++) {
        if (!call.write({ text, count: seen.written, padding })) await once(call, "drain");
      }
      seen.written = 0;
      if (call.request.hang) hang(call);
      else if (status) call.emit("error", failure(call.request));
      else call.end();
    },
    Join(call, done) {
      begin(call);
      const texts = [];
      call.on("data", ({ text, hang, status }) => {
        texts.push(text);
        if (hang) call.pause();
        if (status) done(failure({ status, text }));
      });
      call.on("end", () => done(null, { text: texts.join("+") }));
    },
    Chat(call) {
      begin(call);
      call.on("data", (note) => call.write(note)).on("end", () => call.end());
    },
  });
  if (reflection) new ReflectionService(definition).addToServer(server);
  return { ...(await bind(server, port, credentials)), seen };
}

export async function bind(server, port = 0, credentials = grpc.ServerCredentials.createInsecure()) {
  const bound = await new Promise((resolve, reject) =>
    server.bindAsync(`127.0.0.1:${port}`, credentials, (error, port) => (error ? reject(error) : resolve(port))),
  );
  onTestFinished(() => server.forceShutdown());
  return { server, port: bound, address: `127.0.0.1:${bound}`, url: `http://127.0.0.1:${bound}` };
}

const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet(files)));

/** gRPC-Web over HTTP/1.1. */
export async function startConnect(tls?) {
  const seen = { cancelled: 0, headers: [] };
  const end = async ({ status, text, hang }, { signal, requestHeader }) => {
    seen.headers.push(requestHeader);
    if (hang) await once(signal, "abort").then(() => seen.cancelled++);
    if (status) throw new ConnectError(text, status);
  };
  const routes = (router) =>
    router.service(registry.getService("test.v1.Echo"), {
      async say(note, context) {
        await end(note, context);
        for (const [name, value] of context.requestHeader) {
          if (/^x-(?!grpc)/.test(name)) {
            for (const headers of [context.responseHeader, context.responseTrailer]) headers.set(name, value);
          }
        }
        return note;
      },
      async *repeat(note, context) {
        for (let count = 0; count < note.count; count++) yield { text: note.text, count, padding: note.padding };
        await end(note, context);
      },
    });
  const adapter = connectNodeAdapter({ routes });
  const handler = (request, response) => {
    for (const what of ["allow-origin", "allow-headers", "expose-headers"]) {
      response.setHeader(`access-control-${what}`, "*");
    }
    return request.method === "OPTIONS" ? response.end() : adapter(request, response);
  };
  return { ...(await listen(tls ? createSecureServer(tls, handler) : createServer(handler))), seen };
}

/** For Node's own HTTP/1 and HTTP/2 servers. */
export async function listen(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const address = `127.0.0.1:${server.address().port}`;
  return { address, url: `http://${address}`, sockets };
}
