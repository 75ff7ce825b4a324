// A grpc-js server with the official SDK's service definitions, in front of the peer server's logic.
import * as rpc from "@code-wallet/rpc";
import * as grpc from "@grpc/grpc-js";
import { bind } from "./grpc-servers.ts";
import { startPeer, WebSocket } from "./peer-server.ts";

export async function startCodeGrpc() {
  const peer = await startPeer();
  const server = new grpc.Server();
  const calls = [];
  const statusOf = (message) => ({
    code: grpc.status[/\w+/.exec(message)[0].toUpperCase()] ?? 2,
    details: message.replace(/^\S+ ?/, ""),
  });

  for (const { typeName, methods } of [rpc.Messaging, rpc.MicroPayment, rpc.Identity]) {
    for (const [method, { name, kind, I }] of Object.entries(methods)) {
      const envelope = (request) =>
        new rpc.Common.Request({ service: typeName.split(".").pop(), method, body: request.toBinary() }).toBinary();
      const unary = async (call, done) => {
        calls.push(call);
        const response = await fetch(peer.url, { method: "POST", body: envelope(call.request) });
        const { result, message, body } = rpc.Common.Response.fromBinary(new Uint8Array(await response.arrayBuffer()));
        done(result ? statusOf(message) : null, body);
      };
      const bidi = (call) => {
        const socket = new WebSocket(peer.socketUrl);
        socket.on("open", () => call.on("data", (request) => socket.send(envelope(request))));
        socket.on("message", (data) => {
          const { result, message, body } = rpc.Common.Response.fromBinary(data);
          result ? call.emit("error", statusOf(message)) : call.write(body);
        });
        socket.on("close", () => call.end()).on("error", () => {});
        call.on("cancelled", () => socket.terminate());
      };
      server.register(
        `/${typeName}/${name}`,
        kind ? bidi : unary,
        Buffer.from,
        (bytes) => I.fromBinary(bytes),
        kind ? "bidi" : "unary",
      );
    }
  }
  return { ...(await bind(server)), peer, calls };
}
