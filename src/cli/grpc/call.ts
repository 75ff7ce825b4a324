import { fromPastedJson } from "../../formats/json/parse.ts";
import { fromText } from "../../formats/text/parse.ts";
import { GrpcError } from "../../grpc/error.ts";
import { reflect } from "../../grpc/reflection.ts";
import type { Transport } from "../../grpc/transport.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { Queue } from "../../support/queue.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { readInteger } from "../args.ts";
import { defineCommand, UsageError } from "../command.ts";
import { note } from "../print.ts";
import { loadSchema } from "../type.ts";
import { fetchingTypes } from "./any-types.ts";
import { CALL_OPTIONS, type CallValues } from "./call-options.ts";
import { connect } from "./connect.ts";
import { withAdvice } from "./failure.ts";
import { invoke } from "./invoke.ts";
import { printBinary, printJson, printTexts } from "./replies.ts";
import { binaryRequests, type Format, guessFormat, textOf, textRequests } from "./requests.ts";
import { findMethod, reflectionOptions, schemaFor } from "./server.ts";

const NEEDS_TYPE = "--deterministic needs a request with a type, in JSON or text format";

export const command = defineCommand({
  usage: "ADDRESS METHOD [REQUEST], or ADDRESS/SERVICE/METHOD",
  takes: [1, 3],
  about: `Calls a gRPC method, and prints each reply as it arrives. The types come from reflection, or from --proto or
--protoset. The formats raw (fields by number) and binary need none. The second form is binary, from standard input.
The exit code is 64 more than the status of a failed call.`,
  options: CALL_OPTIONS,
  oneDash: true,
  examples: [
    `barewire call -plaintext -d '{"id": 7}' 127.0.0.1:50051 shop.v1.Orders/Get`,
    "barewire call api.example.com:443 Get 'id: 7'",
    "barewire field int 7 | barewire call --plaintext 127.0.0.1:50051/shop.v1.Orders/Get | barewire decode",
  ],
  run: withAdvice(async (args: string[], values: CallValues) => {
    const [address, name] = args.length > 1 ? args : (/^(.+)\/([^/]+\/[^/]+)$/.exec(args[0])?.slice(1) ?? []);
    if (name === undefined) throw new UsageError("expected a method after the address");
    if (args[2] !== undefined && values.data !== undefined)
      throw new UsageError("give the request once: as -d, or last");
    const data = args[2] ?? values.data;
    const isBinary = chooseBinary(values, args.length === 1 && data === undefined);
    if (isBinary && values.deterministic) throw new UsageError(NEEDS_TYPE);
    const transport = await connect(address, values);
    try {
      await (isBinary
        ? callWithBytes(transport, name, data ?? "@", values)
        : callWithText(transport, name, data ?? "", values));
    } finally {
      transport.close();
      // A call can end while its input is still open.
      if (data?.startsWith("@") || isBinary) process.stdin.destroy();
    }
  }),
});

function chooseBinary(values: CallValues, byDefault: boolean): boolean {
  const hasBinaryOption = Boolean(values["stream-request"] || values["stream-response"] || values.out);
  if (values.tag !== undefined && !values["stream-response"]) throw new UsageError("--tag needs -os");
  if (hasBinaryOption && (values.format ?? "binary") !== "binary")
    throw new UsageError("-is, -os and --out are for --format binary");
  return values.format ? values.format === "binary" : hasBinaryOption || byDefault;
}

async function callWithBytes(transport: Transport, name: string, data: string, values: CallValues): Promise<void> {
  const tag = values["stream-response"] ? (readInteger("--tag", values.tag, 1, MAX_FIELD_NUMBER) ?? 1) : undefined;
  const requests = binaryRequests(data, Boolean(values["stream-request"]));
  await invoke(transport, name, requests, values, (replies) => printBinary(replies, tag, values.out));
}

async function callWithText(transport: Transport, name: string, data: string, values: CallValues): Promise<void> {
  const text = await textOf(data);
  const local = await loadSchema(values);
  let format: Format = values.format ?? guessFormat(text ?? "");
  let schema: Schema | undefined;
  try {
    if (format !== "raw") schema = await schemaFor(local ?? transport, name, values);
  } catch (error) {
    // An empty request needs no schema, and standard input may hold fields by number.
    if (!(error instanceof GrpcError && error.code === "unimplemented") || values.format || text?.trim()) throw error;
    note("barewire: the server does not offer reflection, so fields go by number");
    format = "raw";
  }
  if (!schema && values.deterministic) throw new UsageError(NEEDS_TYPE);
  const method = schema && findMethod(schema, name);
  const withTypes = fetchingTypes(async (symbol) =>
    local ? undefined : reflect(transport, { ...reflectionOptions(values), symbols: [symbol] }).catch(() => undefined),
  );
  const encode = (piece: string): Promise<Uint8Array> => {
    const { request } = method as ServiceMethod;
    const { deterministic, "allow-unknown-fields": ignoreUnknownFields, "proto-names": protoNames } = values;
    const parse = format === "json" ? fromPastedJson : fromText;
    return withTypes((options) =>
      request.encode(parse(request, piece, { ...options, ignoreUnknownFields, deterministic, protoNames }), {
        deterministic,
      }),
    );
  };
  const requests = textRequests(text, format, encode);
  await invoke(
    transport,
    method ?? name,
    text === undefined ? requests : await checkedFirst(requests),
    values,
    (replies) =>
      method && format === "json"
        ? printJson(replies, method.response, values, withTypes)
        : printTexts(replies, method?.response),
  );
}

/** Nothing is sent if one of the requests that are known beforehand is wrong. */
async function checkedFirst(requests: AsyncIterable<Uint8Array>): Promise<AsyncIterable<Uint8Array>> {
  const queue = new Queue<Uint8Array>();
  for await (const request of requests) queue.push(request);
  queue.end();
  return queue;
}
