// Serves echo.proto on 127.0.0.1 for the manual's gRPC examples, and prints the variables that they read.
// It needs: npm install @grpc/grpc-js @grpc/proto-loader @grpc/reflection
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { Metadata, Server, ServerCredentials, status } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { parseProto } from "barewire/schema";

// These are the parts of google.rpc's messages that an error with one detail needs.
const rpc = parseProto(`syntax = "proto3";
  message Status { int32 code = 1; string message = 2; repeated Any details = 3; }
  message Any { string type_url = 1; bytes value = 2; }
  message ErrorInfo { string reason = 1; }`);

function failure(code, message) {
  const value = rpc.message("ErrorInfo").encode({ reason: "ROW_GONE" });
  const details = [{ typeUrl: "type.googleapis.com/google.rpc.ErrorInfo", value }];
  const metadata = new Metadata();
  metadata.set("grpc-status-details-bin", Buffer.from(rpc.message("Status").encode({ code, message, details })));
  return { code, details: message, metadata };
}

const definition = loadSync(fileURLToPath(new URL("echo.proto", import.meta.url)));
const server = new Server();
server.addService(definition["test.v1.Echo"], {
  Say({ request }, done) {
    if (request.status) done(failure(request.status, request.text));
    else done(null, request);
  },
  Repeat(call) {
    for (let count = 0; count < call.request.count; count++) call.write({ text: call.request.text, count });
    call.end();
  },
  Join(call, done) {
    const texts = [];
    call.on("data", ({ text }) => texts.push(text)).on("end", () => done(null, { text: texts.join("+") }));
  },
  Chat(call) {
    call.on("data", (note) => call.write(note)).on("end", () => call.end());
  },
});
new ReflectionService(definition).addToServer(server);
const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
const host = `127.0.0.1:${port}`;

// grpc-js does not speak gRPC-Web, so a second port forwards binary, uncompressed gRPC-Web calls to it.
const HEADER_BYTES = 5;
const MESSAGE = 0;
const TRAILERS = 0x80;

function frame(kind, body) {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt8(kind);
  header.writeUInt32BE(body.length, 1);
  return Buffer.concat([header, body]);
}

const client = createGrpcClient({ transport: http2Transport({ url: `http://${host}` }) });
const web = createServer(async (request, response) => {
  response.setHeader("content-type", "application/grpc-web+proto");
  let trailers = "grpc-status: 0\r\n";
  try {
    const message = (await buffer(request)).subarray(HEADER_BYTES);
    for await (const reply of client.serverStream(request.url.slice(1), message)) response.write(frame(MESSAGE, reply));
  } catch (error) {
    const reason = encodeURIComponent(error.reason ?? error.message);
    trailers = `grpc-status: ${error.status ?? status.UNKNOWN}\r\ngrpc-message: ${reason}\r\n`;
  }
  response.end(frame(TRAILERS, Buffer.from(trailers)));
});
await once(web.listen(0, "127.0.0.1"), "listening");

console.log(`export HOST=${host} GRPC_URL=http://${host} GRPC_WEB_URL=http://127.0.0.1:${web.address().port}`);
