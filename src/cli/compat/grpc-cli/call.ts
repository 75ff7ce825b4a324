// A call as grpc_cli makes it. Only the replies go to the output; all else is on standard error.

import { SchemaError } from "../../../formats/error.ts";
import { toJson } from "../../../formats/json/print.ts";
import { toText } from "../../../formats/text/print.ts";
import { readAs } from "../../../grpc/client.ts";
import type { GrpcError } from "../../../grpc/error.ts";
import type { HeaderList, Metadata } from "../../../grpc/metadata.ts";
import { decodeRaw } from "../../../inspect/notation/decode-raw.ts";
import { parseJson } from "../../../inspect/notation/syntax.ts";
import type { ServiceMethod } from "../../../schema/service.ts";
import { messageOf } from "../../core/error-message.ts";
import { metadataOf } from "../../grpc/connect.ts";
import { statusMessageOf } from "../../grpc/error-message.ts";
import { type PreparedCall, pairsOf, takesStream } from "../../grpc/prepared-call.ts";
import { note } from "../../io/print.ts";
import { stdinText } from "../../io/read-text.ts";
import { type Chunks, splitAfter } from "../../io/split-text.ts";
import { indentJson, noteText, sortedPairs } from "../grpc-shared/print.ts";
import { openOutput } from "./output.ts";

/** The headers that gRPC's C core does not pass on as metadata. */
const RESERVED = /^(:|content-type$|grpc-(status|message|encoding|accept-encoding)$)/;

/**
 * For a method with one request, all the text is that request. For a stream, an empty line ends each request. An
 * argument is then only the first request, and standard input holds the others.
 */
export async function* splitRequests(
  chunks: Chunks,
  method: ServiceMethod | undefined,
  isArgument: boolean,
): AsyncGenerator<string> {
  if (takesStream(method) && !isArgument) return yield* splitParagraphs(chunks);
  let text = "";
  for await (const chunk of chunks) text += chunk;
  if (text.trim()) yield text;
  if (takesStream(method)) yield* splitParagraphs(stdinText());
}

async function* splitParagraphs(chunks: Chunks): AsyncGenerator<string> {
  let paragraph = "";
  for await (const line of splitAfter("\n", chunks)) {
    if (line !== "\n" && line !== "\r\n") paragraph += line;
    else if (paragraph) {
      yield paragraph;
      paragraph = "";
    }
  }
  if (paragraph.trim()) yield paragraph;
}

export async function makeCall(call: PreparedCall): Promise<void> {
  const { server, values } = call;
  const isStream = takesStream(call.method);
  const write = openOutput(values);
  let headers: Metadata = {};
  let trailers: Metadata = {};
  const writeReplies = async (replies: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const reply of replies) {
      if (isStream) note("got response.");
      noteMetadata("Received initial metadata from server:", pairsOf(headers));
      headers = {};
      await write(await formatReply(reply, call));
    }
  };

  if (!isStream) note(`connecting to ${server.address}`);
  noteMetadata("Sending client initial metadata:", call.hideSecrets(pairsOf(metadataOf(values["rpc-header"], values))));
  const failure = await call.run(writeReplies, {
    onHeaders: (received) => (headers = received),
    onTrailers: (received) => (trailers = received),
  });
  noteMetadata("Received trailing metadata from server:", pairsOf(trailers));
  if (failure) reportStatus(failure);
  else note(`${isStream ? "Stream RPC" : "Rpc"} succeeded with OK status`);
}

export function reportStatus(error: GrpcError): void {
  process.exitCode = 1;
  const message = statusMessageOf(error, "Deadline Exceeded");
  noteText(`Rpc failed with status code ${error.status}, error message: ${message}\n`);
}

async function formatReply(reply: Uint8Array, call: PreparedCall): Promise<string | Uint8Array> {
  const { replyFormat, method, server } = call;
  if (replyFormat === "binary") return reply;
  if (replyFormat === "raw") return decodeRaw(reply);
  const { response } = method as ServiceMethod;
  const value = readAs(response, reply);
  if (replyFormat === "text") return toText(response, value);
  try {
    const json = await server.withTypes((options) => toJson(response, value, options));
    return `${indentJson(parseJson(json), " ", /[<>]/g)}\n`;
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    // grpc_cli fails here too. The call has had its effect, so its reply must not be lost.
    process.exitCode = 1;
    note(`Failed to parse response: ${messageOf(error)}; this reply is in text format`);
    return toText(response, value);
  }
}

function noteMetadata(title: string, pairs: HeaderList): void {
  const lines = sortedPairs(pairs, RESERVED).map(([name, text]) => `${name} : ${text}`);
  for (const line of lines.length > 0 ? [title, ...lines] : []) note(line);
}
