// The one grpc-js server that both clients call. Messages pass through as bytes, so that it is not the bottleneck.
import { once } from "node:events";
import grpc from "@grpc/grpc-js";

const same = (bytes) => bytes;
const server = new grpc.Server();
server.register("/bench.Echo/Say", (call, done) => done(null, call.request), same, same, "unary");
server.register("/bench.Echo/Flood", flood, same, same, "serverStream");
server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (_, port) => process.send(port));
process.on("disconnect", () => process.exit());

/** 1 GiB, in messages of 64 KiB. */
async function flood(call) {
  const message = Buffer.alloc(65_536, 1);
  for (let count = 0; count < 16_384; count++) if (!call.write(message)) await once(call, "drain");
  call.end();
}
