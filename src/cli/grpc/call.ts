import { fromPastedJson } from "../../formats/json/parse.ts";
import { fromText } from "../../formats/text/parse.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { Queue } from "../../support/queue.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { note } from "../io/print.ts";
import { stdinText } from "../io/read-text.ts";
import { CALL_OPTIONS, type CallValues } from "./call-options.ts";
import { lacksReflection } from "./error-message.ts";
import { type MethodTarget, PreparedCall } from "./prepared-call.ts";
import { binaryRequests, type Format, guessFormat, readRequestText, textRequests } from "./requests.ts";
import { loadStyle, runTask } from "./run-task.ts";
import type { TargetServer } from "./server.ts";
import type { Style } from "./style.ts";
import { warnOfUnreadInput } from "./unread-input.ts";

type CallContext = { server: TargetServer; style: Style; name: string; values: CallValues };

const NEEDS_TYPE = "--deterministic needs a request with a type, in JSON or text format";

export const command = defineCommand({
  usage: "ADDRESS METHOD [REQUEST], or ADDRESS/SERVICE/METHOD",
  takes: [1, 3],
  about: `Calls a gRPC method, and prints each reply as it arrives. The schema comes from the server's
reflection, or from --proto or --protoset. The formats raw (fields by number) and binary need no schema.
With ADDRESS/SERVICE/METHOD as one argument, the request is binary and is read from stdin.
If the call fails, the exit code is 64 plus its status.`,
  options: CALL_OPTIONS,
  oneDash: true,
  examples: [
    `barewire call -plaintext -d '{"id": 7}' 127.0.0.1:50051 shop.v1.Orders/Get`,
    "barewire call api.example.com:443 Get 'id: 7'",
    "barewire field int 7 | barewire call --plaintext 127.0.0.1:50051/shop.v1.Orders/Get | barewire decode",
  ],
  async run(args, values) {
    const [address, name] = args.length > 1 ? args : (/^(.+)\/([^/]+\/[^/]+)$/.exec(args[0])?.slice(1) ?? []);
    if (name === undefined) throw new UsageError("expected a method after the address");
    if (args[2] !== undefined && values.data !== undefined) {
      throw new UsageError("give the request once: as -d, or last");
    }
    const data = args[2] ?? values.data;
    const isBinary = chooseBinary(values, args.length === 1 && data === undefined);
    if (isBinary && values.deterministic) throw new UsageError(NEEDS_TYPE);
    readInteger("--tag", values.tag, 1, MAX_FIELD_NUMBER);
    const style = await loadStyle(values);
    const stopWatching = data === undefined && !isBinary && !values.style ? warnOfUnreadInput() : undefined;
    await runTask(style, { command: "call", address, name, values }, async (server) => {
      const context = { server, style, name, values };
      const call = await (isBinary ? binaryCall(context, data ?? "@") : textCall(context, data ?? ""));
      const { method } = call;
      await server.save(method ? `${method.service}.${method.method}` : name, call.schema);
      await style.call(call);
    }).finally(() => {
      stopWatching?.();
      // A call can end while its input is still open.
      if (data?.startsWith("@") || isBinary || style.readsStdinAfterArgument) process.stdin.destroy();
    });
  },
});

function chooseBinary(values: CallValues, byDefault: boolean): boolean {
  const hasBinaryOption = Boolean(values["stream-request"] || values["stream-response"] || values.out);
  if (values.tag !== undefined && !values["stream-response"]) throw new UsageError("--tag needs -os");
  const formats = [values.format, values["reply-format"]];
  if (hasBinaryOption && formats.some((format = "binary") => format !== "binary")) {
    throw new UsageError("-is, -os and --out are for --format binary");
  }
  if (hasBinaryOption && values.style) throw new UsageError("-is, -os and --out do not go with --style");
  return values.format ? values.format === "binary" : hasBinaryOption || byDefault;
}

async function binaryCall(context: CallContext, data: string): Promise<PreparedCall> {
  const { server, values } = context;
  const { "reply-format": replyFormat = "binary" } = values;
  const target = await findTarget(context, [replyFormat]);
  return new PreparedCall(server, target, binaryRequests(data, Boolean(values["stream-request"])), replyFormat, values);
}

async function textCall(context: CallContext, data: string): Promise<PreparedCall> {
  const { server, style, name, values } = context;
  const text = await server.timeLimit.race(() => readRequestText(data));
  let format = values.format ?? guessFormat(text ?? "");
  let target: MethodTarget = { name };
  try {
    target = await findTarget(context, [format, values["reply-format"] ?? format]);
  } catch (error) {
    // An empty request needs no schema, and standard input may hold fields by number.
    const needsSchema = values.format || values["reply-format"] || values.style || text?.trim();
    if (!lacksReflection(error) || needsSchema) throw error;
    note("barewire: the server does not offer reflection, so fields go by number");
    format = "raw";
  }
  if (format === "raw" && values.deterministic) throw new UsageError(NEEDS_TYPE);
  const encode = (piece: string): Promise<Uint8Array> => {
    const { request } = target.method as ServiceMethod;
    const { deterministic, "allow-unknown-fields": ignoreUnknownFields, "proto-names": protoNames } = values;
    const parse = format === "json" ? (style.fromJson ?? fromPastedJson) : fromText;
    return server.withTypes((options) => {
      const value = parse(request, piece, { ...options, ignoreUnknownFields, deterministic, protoNames });
      return request.encode(value, { deterministic });
    });
  };
  const pieces = style.split(text === undefined ? stdinText() : [text], format, target.method, !data.startsWith("@"));
  const requests = textRequests(pieces, format, encode);
  const isKnown = text !== undefined && !style.readsStdinAfterArgument;
  const checked = isKnown ? await encodeAllFirst(requests) : requests;
  return new PreparedCall(server, target, checked, values["reply-format"] ?? format, values);
}

/** The schema is fetched only if one of the formats needs it. */
async function findTarget({ server, style, name }: CallContext, formats: Format[]): Promise<MethodTarget> {
  // A wrong address or flag is reported before a wrong schema.
  await server.transport();
  if (!formats.includes("json") && !formats.includes("text")) return { name };
  const schema = await server.schemaFor(name);
  return { name, schema, method: style.findMethod(schema, name) };
}

/** Encodes all the requests before the call starts, so that nothing is sent if one of them is invalid. */
async function encodeAllFirst(requests: AsyncIterable<Uint8Array>): Promise<AsyncIterable<Uint8Array>> {
  const queue = new Queue<Uint8Array>();
  for await (const request of requests) queue.push(request);
  queue.end();
  return queue;
}
