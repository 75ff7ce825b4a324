// Makes the call itself, once its requests are bytes.

import { toBase64 } from "../../bytes/base64.ts";
import type { Metadata } from "../../grpc/metadata.ts";
import type { GrpcCallOptions } from "../../grpc/options.ts";
import type { Transport } from "../../grpc/transport.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { note } from "../print.ts";
import type { CallValues } from "./call-options.ts";
import { metadataOf, millisecondsOf } from "./connect.ts";
import { reportFailedCall } from "./failure.ts";
import { onlyRequest } from "./requests.ts";

const SECRET_NAME = /auth|token|jwt|bearer|assertion|signature|cookie|secret|passw|credential|session|key/;

export async function invoke(
  transport: Transport,
  method: ServiceMethod | string,
  requests: AsyncIterable<Uint8Array>,
  values: CallValues,
  show: (replies: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const isTyped = typeof method !== "string";
  const path = isTyped
    ? `/${method.service}/${method.method}`
    : `/${method.replace(/^\//, "").replace(/^([^/]*)\.(\w+)$/, "$1/$2")}`;
  // Without a schema the kind of call is not known, and on the wire every kind is a stream.
  const takesStream = isTyped ? method.stream === "client" || method.stream === "both" : transport.duplex;
  let request: Uint8Array | AsyncIterable<Uint8Array> = requests;
  if (!takesStream) request = await onlyRequest(requests, isTyped ? method.method : "gRPC-Web");
  else if (!isTyped && !values["stream-request"]) request = atLeastOne(requests);
  let wasAnswered = false;
  const headers = [...(values.header ?? []), ...(values["rpc-header"] ?? [])];
  // What comes from the environment is kept out of the command line because it is secret.
  const secretNames = Object.keys(
    metadataOf(
      headers.filter((header) => header.includes("${")),
      values,
    ),
  );
  const noteIfVerbose = (title: string, metadata: Metadata): void => {
    if (values.verbose) noteMetadata(title, metadata, secretNames);
  };
  const metadata = metadataOf(headers, values);
  const options: GrpcCallOptions = {
    metadata,
    timeoutMs: millisecondsOf("--max-time", values["max-time"]),
    onHeaders(received) {
      wasAnswered = true;
      noteIfVerbose("Response headers", received);
    },
    onTrailers: (trailers) => noteIfVerbose("Response trailers", trailers),
  };
  noteIfVerbose(`Calling ${path} with`, { ...metadata, ...(values["token-file"] && { authorization: [""] }) });
  await show(transport.call(path, request, options)).catch((error) => reportFailedCall(error, wasAnswered));
}

async function* atLeastOne(requests: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let isEmpty = true;
  for await (const request of requests) {
    isEmpty = false;
    yield request;
  }
  if (isEmpty) yield new Uint8Array(0);
}

/** On standard error, so that the replies can still be piped. */
function noteMetadata(title: string, metadata: Metadata, secretNames: string[]): void {
  note(`${title}:`);
  for (const [name, values] of Object.entries(metadata)) {
    const isSecret = SECRET_NAME.test(name) || secretNames.includes(name);
    for (const value of values) {
      const text = typeof value === "string" ? value : toBase64(value);
      note(`  ${name}: ${isSecret ? "(hidden)" : text}`);
    }
  }
}
