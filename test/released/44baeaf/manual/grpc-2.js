import { fromHex, toHex } from "barewire";
import { createGrpcClient, reflect } from "barewire/grpc";
import { http2Transport } from "barewire/node";

const transport = http2Transport({ url: process.env.GRPC_URL });
const client = createGrpcClient({ transport });
const Chat = (await reflect(transport)).method("Chat");

// A bidirectional stream.
const texts = [];
for await (const note of client.bidiStream(Chat, [{ text: "a" }, { text: "b" }])) texts.push(note.text);
console.log(texts); // [ 'a', 'b' ]

// A call with no schema.
console.log(toHex(await client.unary("test.v1.Echo/Say", fromHex("1007")))); // 1007
