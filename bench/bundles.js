// What programs weigh when they are bundled from the built package with esbuild, minified and gzipped.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

export const PROGRAMS = {
  "Writer and Reader": 'export { Reader, Writer } from "barewire";',
  "One message() codec": `import { field, message } from "barewire";
    export const Quote = message("Quote", { id: field(1, "int64"), pair: field(2, "string") });`,
  "Create a payment and get its status": `import { createClient, paymentIntent } from "barewire/intents";
    export async function pay(url, order) {
      const code = createClient({ url });
      return code.getStatus((await code.createIntent(await paymentIntent(order))).id);
    }`,
};

/** These need the formats, the parser or gRPC. */
export const LARGER_PROGRAMS = {
  "One message() codec, with toJson and fromJson": `${PROGRAMS["One message() codec"]}
    export { fromJson, toJson } from "barewire/schema";`,
  "parseProto alone": 'export { parseProto } from "barewire/schema";',
  "parseProto, JSON and text format": 'export * from "barewire/schema";',
  "A gRPC-Web client": 'export { createGrpcClient, webTransport } from "barewire/grpc";',
};

/** What each program takes from the module that `generate --compiled` prints for codec/payment.proto. */
export const PRECOMPILED_EXPORTS = {
  "both functions": "encodePayment, decodePayment",
  "decode only": "decodePayment",
  "encode only": "encodePayment",
  "as a codec": "Payment",
};

export function bundle(contents, external = ["tweetnacl"], resolveDir = ".", alias = {}) {
  const options = { bundle: true, minify: true, format: "esm", write: false, logLevel: "error", external, alias };
  const [file] = buildSync({ ...options, stdin: { contents, resolveDir } }).outputFiles;
  return { text: file.text, size: gzipSync(file.contents, { level: 9 }).length };
}
