import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";

const transport = http2Transport({
  url: process.env.GRPC_URL,
  token: async () => "a-fresh-token",
  credentials: () => ({ "x-api-key": "a-key" }),
});
await createGrpcClient({ transport }).unary("test.v1.Echo/Say", new Uint8Array(0));
