import { fromHex, toHex } from "barewire";
import { createSender } from "barewire/envelope";
import { http2Transport, serve } from "barewire/node";
import { createProxy } from "barewire/server";

const proxy = createProxy({
  transport: http2Transport({ url: process.env.GRPC_URL }),
  services: { Echo: "test.v1.Echo" },
  authorize: ({ method }) => method === "say",
});
const { url, close } = await serve(proxy);

const reply = await createSender({ url }).send({ service: "Echo", method: "say", body: fromHex("1007") });
console.log(toHex(reply)); // 1007
await close();
