import type { Codec } from "../../codec/types.ts";
import type { Contents } from "../../formats/contents.ts";
import type { ToJsonOptions } from "../../formats/json/print.ts";
import { decodeRawChunks } from "../../inspect/notation/decode-raw.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError, type Values } from "../core/command.ts";
import { StreamError } from "../core/error-message.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessages } from "../io/input.ts";
import { STREAM_OPTIONS } from "../io/output.ts";
import { jsonLayoutOf, print, printAll, warn } from "../io/print.ts";
import { headingOf } from "../io/split-text.ts";
import { LIKE_PROTOC_OPTIONS } from "../schema/load-type.ts";
import { formatOf, loadTypeOrTypedef, NOTATION_OPTIONS } from "../schema/notation.ts";

type Printer = (bytes: Uint8Array) => Promise<void>;

const PROTO_JSON_OPTIONS = {
  "emit-defaults": { help: "In JSON with a type: also print fields that have their default value" },
  "proto-names": { help: "In JSON with a type: use the schema's field names, not camel case" },
  "enum-numbers": { help: "In JSON with a type: print enums as numbers" },
  indent: { value: "N", help: "In JSON with a type: spaces per level, or 0 for one line per message (default: 2)" },
} as const;

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: `Prints a message as text, which "barewire encode" can convert back to bytes. By default, the text is what
protoc --decode prints if you give a type, and what protoc --decode_raw prints if you do not.
${INPUT_HELP}`,
  options: { ...NOTATION_OPTIONS, ...PROTO_JSON_OPTIONS, ...LIKE_PROTOC_OPTIONS, ...INPUT_OPTIONS },
  examples: [
    "barewire decode 08141206555344525542",
    "barewire decode --format protoscope 08968100",
    "barewire decode --format json CJYB",
    "barewire decode --type code.GetStatusResponse --json --emit-defaults 08011801",
  ],
  async run([source], values) {
    if (values["like-protoc"]) return (await import("../compat/protoc/convert.ts")).decodeLikeProtoc(source, values);
    const format = formatOf(values);
    const { type, typedef } = await loadTypeOrTypedef(values);
    const jsonOptions = jsonOptionsOf(values, type !== undefined && format === "json");
    const printOne = type
      ? await typedPrinter(type, format === "json" ? jsonOptions : undefined)
      : await untypedPrinter(format, typedef);
    const messages = await readMessages(source, values);
    const isSeveral = messages.length > 1;
    // An empty message prints no text. Without a heading, a stream of one would look like an empty stream.
    const isLoneEmpty = STREAM_OPTIONS.stream.choices.some((kind) => kind === values.in) && messages[0]?.length === 0;
    for (const [index, bytes] of messages.entries()) {
      if ((isSeveral || isLoneEmpty) && format !== "json") await print(headingOf(index));
      await printOne(bytes).catch((error) => {
        throw isSeveral ? new StreamError(index, error) : error;
      });
    }
  },
});

function jsonOptionsOf(values: Values<typeof PROTO_JSON_OPTIONS>, isProtoJson: boolean): ToJsonOptions {
  const given = Object.keys(PROTO_JSON_OPTIONS).find((flag) => flag in values);
  if (given && !isProtoJson) throw new UsageError(`--${given} needs --json and a type`);
  return jsonLayoutOf(values, readInteger("--indent", values.indent, 0, 100));
}

// The printers load their modules only when they are needed, which keeps the plain command quick to start.
async function untypedPrinter(format: string | undefined, typedef: string | undefined): Promise<Printer> {
  if (format === "protoscope") {
    const { disassemblyPieces } = await import("../../inspect/notation/disassemble.ts");
    return async (bytes) => printAll(disassemblyPieces(bytes));
  }
  if (format === "json") {
    const { numberedJsonPieces } = await import("../../inspect/notation/numbered-json/convert.ts");
    return async (bytes) => printAll(numberedJsonPieces(bytes, typedef));
  }
  return async (bytes) => printAll(decodeRawChunks(bytes));
}

/** Prints JSON if there are options for it, and otherwise text format. */
async function typedPrinter(type: Codec, json: ToJsonOptions | undefined): Promise<Printer> {
  const { printInPieces } = await import("../../formats/print-in-pieces.ts");
  const { streamText } = await import("../../formats/text/print.ts");
  const { streamJson } = await import("../../formats/json/print.ts");
  const stream = (contents: Contents): Iterable<string | Uint8Array> =>
    json ? streamJson(type, contents, json) : streamText(contents);
  return async (bytes) => {
    for (const piece of printInPieces(type, bytes, stream, (missing) => warn(missing.message))) await print(piece);
    if (json) await print("\n");
  };
}
