import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { GoogleAuth } from "google-auth-library";

const auth = new GoogleAuth();
const transport = http2Transport({
  url: process.env.GRPC_URL, // such as "pubsub.googleapis.com"
  credentials: ({ url }) => auth.getRequestHeaders(`${url}/`),
});
await createGrpcClient({ transport }).unary("test.v1.Echo/Say", new Uint8Array(0));
