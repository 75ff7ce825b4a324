import { createGrpcClient, reflect } from "barewire/grpc";
import { http2Transport } from "barewire/node";

const transport = http2Transport({ url: process.env.GRPC_URL });
const Say = (await reflect(transport)).method("Say");
const error = await createGrpcClient({ transport })
  .unary(Say, { status: 5, text: "no such row" })
  .catch((error) => error);
console.log(error.code, error.status, error.reason); // not_found 5 no such row
console.log(error.details[0].decoded.reason); // ROW_GONE
