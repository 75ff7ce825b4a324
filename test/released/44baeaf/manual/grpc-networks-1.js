import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";

const transport = http2Transport({
  url: process.env.GRPC_URL,
  connectTimeoutMs: 5000,
  keepAlive: { timeMs: 300_000, timeoutMs: 20_000 },
});
const client = createGrpcClient({ transport });
const reply = await client.unary("test.v1.Echo/Say", new Uint8Array([0x10, 7]), { timeoutMs: 10_000 });
console.log(reply.length); // 2
transport.close();
