import { createGrpcClient, reflect } from "barewire/grpc";
import { http2Transport } from "barewire/node";

const transport = http2Transport({ url: process.env.GRPC_URL });
const client = createGrpcClient({ transport });
const schema = await reflect(transport); // or parseProto(text)

const reply = await client.unary(schema.method("Echo/Say"), { text: "hi" }, { timeoutMs: 5000 });
console.log(reply.text); // hi
