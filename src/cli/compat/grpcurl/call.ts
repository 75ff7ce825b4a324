// The replies, metadata and status of a call, as grpcurl prints them.

import type { AnyMessage, Codec } from "../../../codec/types.ts";
import { onlyReply, readAs } from "../../../grpc/client.ts";
import { RpcStatus } from "../../../grpc/details.ts";
import type { GrpcError } from "../../../grpc/error.ts";
import type { HeaderList, Metadata } from "../../../grpc/metadata.ts";
import { printable } from "../../../support/printable.ts";
import { Any } from "../../../wkt/any.ts";
import { UsageError } from "../../core/command.ts";
import { messageOf } from "../../core/error-message.ts";
import { exitCodeOf, statusMessageOf, statusNameOf } from "../../grpc/error-message.ts";
import { type PreparedCall, pairsOf } from "../../grpc/prepared-call.ts";
import { fullNameOf } from "../../grpc/symbols.ts";
import { print, warn } from "../../io/print.ts";
import { noteText, sortedPairs } from "../grpc-shared/print.ts";
import { snippetOf } from "./describe.ts";
import { JsonFormatter } from "./print-json.ts";
import { formatText } from "./print-text.ts";

type Formatter = (type: Codec, message: AnyMessage) => string | Promise<string>;

export const RECORD_SEPARATOR = "\x1e";

/** The headers that grpc-go does not pass on as metadata. */
const RESERVED = /^(:|te$|grpc-(status|message|message-type|encoding|timeout)$)/;

/** `format` is the value of `-format`. The other arguments are for JSON, which is the default. */
export function formatterFor(
  format: string | undefined,
  ...forJson: ConstructorParameters<typeof JsonFormatter>
): Formatter {
  const json = new JsonFormatter(...forJson);
  return format === "text" ? formatText : (type, value) => json.format(type, value);
}

export async function makeCall(call: PreparedCall): Promise<void> {
  const { server, schema, method, replyFormat, values } = call;
  if (!schema || !method || (replyFormat !== "json" && replyFormat !== "text")) {
    throw new UsageError("--style grpcurl prints replies as json or text");
  }
  const format = formatterFor(replyFormat, Boolean(values["emit-defaults"]), server, schema);
  const isVerbose = values.verbose || values.vv;
  const printIfVerbose = (text: string): void => void (isVerbose && process.stdout.write(text));
  const startedAt = performance.now();
  let replyCount = 0;
  let hasHeaders = false;
  let trailers: Metadata = {};

  const printReply = async (reply: Uint8Array): Promise<void> => {
    const value = readAs(method.response, reply);
    replyCount++;
    if (values.vv) printIfVerbose(`\nEstimated response size: ${reply.length} bytes\n`);
    printIfVerbose("\nResponse contents:\n");
    const separator = replyFormat === "text" && replyCount > 1 && !isVerbose ? RECORD_SEPARATOR : "";
    await print(`${separator}${await formatOrText(format, method.response, value)}\n`);
  };
  const printReplies = async (replies: AsyncIterable<Uint8Array>): Promise<void> => {
    if (method.stream !== "server" && method.stream !== "both") return printReply(await onlyReply(replies));
    for await (const reply of replies) await printReply(reply);
  };
  const onHeaders = (headers: Metadata): void => {
    hasHeaders = true;
    // A call that fails at once has only trailers.
    printIfVerbose(section("Response headers received", "grpc-status" in headers ? [] : pairsOf(headers)));
  };

  if (isVerbose) {
    printIfVerbose(`\nResolved method descriptor:\n${snippetOf(schema, schema.symbol(fullNameOf(method)))}`);
  }
  printIfVerbose(section("Request metadata to send", call.hideSecrets(pairsOf(call.metadata))));
  const failure = await call.run(printReplies, { onHeaders, onTrailers: (received) => (trailers = received) });
  if (!hasHeaders) onHeaders({});
  printIfVerbose(section("Response trailers received", pairsOf(trailers)));
  printIfVerbose(`Sent ${counted(call.requestCount, "request")} and received ${counted(replyCount, "response")}\n`);
  if (failure) await reportStatus(failure, format, values["format-error"]);
  else if (values.vv) printIfVerbose(`Timing Data: ${durationSince(0)}\n  InvokeRPC: ${durationSince(startedAt)}\n`);
}

export async function reportStatus(error: GrpcError, format: Formatter, asMessage: boolean | undefined): Promise<void> {
  process.exitCode = exitCodeOf(error);
  const message = statusMessageOf(error, "context deadline exceeded");
  const details = error.details.map(({ typeUrl, value }) => ({ typeUrl, value }));
  if (asMessage) {
    return noteText(await formatOrText(format, RpcStatus as Codec, { code: error.status, message, details }));
  }
  noteText(
    `ERROR:\n  Code: ${statusNameOf(error)}\n  Message: ${message}\n${details.length > 0 ? "  Details:\n" : ""}`,
  );
  for (const [index, detail] of details.entries()) {
    const label = `  ${index + 1})`;
    const text = await formatOrText(format, Any as Codec, detail);
    noteText(`${label}\t${text.replaceAll("\n", `\n${" ".repeat(label.length)}\t`)}\n`);
  }
}

/** The call has had its effect, so a message that JSON cannot hold must not be lost. */
async function formatOrText(format: Formatter, type: Codec, value: AnyMessage): Promise<string> {
  try {
    return await format(type, value);
  } catch (error) {
    warn(`${messageOf(error)}; this message is in text format`);
    return formatText(type, value);
  }
}

function section(title: string, pairs: HeaderList): string {
  const lines = sortedPairs(pairs, RESERVED).map(([name, text]) => printable(`${name}: ${text}`));
  return `\n${title}:\n${lines.join("\n") || "(empty)"}\n`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The time since `start`, as Go prints a duration. */
function durationSince(start: number): string {
  const milliseconds = performance.now() - start;
  return milliseconds < 1000 ? `${milliseconds.toFixed(3)}ms` : `${(milliseconds / 1000).toFixed(6)}s`;
}
