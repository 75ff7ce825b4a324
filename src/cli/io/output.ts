import { concatBytes } from "../../bytes/view.ts";
import { formatBytes, OUTPUT_FORMATS, type OutputFormat } from "../../inspect/format-bytes.ts";
import { encodeDelimited } from "../../wire/delimited.ts";
import { frameOf } from "../../wire/frames.ts";
import { UsageError, type Values } from "../core/command.ts";
import { note, print, printAll } from "./print.ts";

/** A multiple of three, so that pieces of base64 join without padding. */
const PIECE_BYTES = 49_152;

export const OUTPUT_OPTIONS = {
  out: {
    value: "FORMAT",
    help: "The output format (default: hex on a terminal, otherwise binary)",
    choices: ["binary", ...OUTPUT_FORMATS],
  },
} as const;

export const STREAM_OPTIONS = {
  stream: {
    value: "KIND",
    help: "Write this kind of stream, even for a single message",
    choices: ["delimited", "grpc", "lines"],
  },
} as const;

type StreamValues = Values<typeof OUTPUT_OPTIONS & typeof STREAM_OPTIONS>;

export function defaultOutput(): string {
  return process.stdout.isTTY ? "hex" : "binary";
}

/**
 * Prints the messages. Concatenated messages would merge into one, so several messages are always written as a stream.
 * `usual` is the kind of stream to write if `--stream` is not given.
 */
export async function printMessages(
  messages: Uint8Array[],
  { out, stream }: StreamValues,
  usual: "delimited" | "lines",
): Promise<void> {
  if (!stream && messages.length === 1) return printBytes(messages[0], out);
  const kind = stream ?? usual;
  if (!stream && kind === "delimited") {
    note(
      `barewire: writing ${messages.length} messages as a delimited stream; --stream grpc or --stream lines writes another kind`,
    );
  }
  if (kind !== "lines") {
    const wrap = kind === "grpc" ? frameOf : encodeDelimited;
    return printBytes(concatBytes(messages.map((message) => wrap(message))), out);
  }
  if (out === "binary") throw new UsageError("--stream lines needs a form of text, such as --out hex");
  await printAll(linesOf(messages, (out ?? "hex") as OutputFormat));
}

function* linesOf(messages: Uint8Array[], format: OutputFormat): Generator<string> {
  for (const message of messages) yield* piecesOf(message, format);
}

export function printBytes(bytes: Uint8Array, format = defaultOutput()): Promise<void> {
  return format === "binary" ? print(bytes) : printAll(piecesOf(bytes, format as OutputFormat));
}

function* piecesOf(bytes: Uint8Array, format: OutputFormat): Generator<string> {
  if (format === "base58" || format === "decimal") {
    yield formatBytes(bytes, format);
  } else {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      yield formatBytes(bytes.subarray(at, at + PIECE_BYTES), format);
    }
  }
  yield "\n";
}
