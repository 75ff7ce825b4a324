import type { Codec } from "../../codec/types.ts";
import type { FromJsonOptions } from "../../formats/json/parse.ts";
import { assemble } from "../../inspect/notation/assemble.ts";
import { encodeRaw } from "../../inspect/notation/encode-raw.ts";
import { fromNumberedJson } from "../../inspect/notation/numbered-json/convert.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { StreamError } from "../core/error-message.ts";
import { OUTPUT_OPTIONS, printMessages, STREAM_OPTIONS } from "../io/output.ts";
import { warn } from "../io/print.ts";
import { readText } from "../io/read-text.ts";
import { LIMIT_OPTIONS } from "../io/source.ts";
import { splitJson } from "../io/split-json.ts";
import { inPlace, type Piece, splitAtHeadings } from "../io/split-text.ts";
import { ENCODE_OPTIONS, LIKE_PROTOC_OPTIONS } from "../schema/load-type.ts";
import { evenIfPartial, formatOf, loadTypeOrTypedef, NOTATION_OPTIONS } from "../schema/notation.ts";

type Encode = (text: string) => Uint8Array;

export const command = defineCommand({
  usage: "[TEXT]",
  takes: [0, 1],
  about: `Converts text to bytes. It accepts what "barewire decode" prints, and reads text that starts with "{" as JSON.
Several messages are written as a delimited stream, unless --stream selects another kind.
TEXT is a file name or the text itself. If it is "-" or missing, stdin is read.`,
  options: {
    ...NOTATION_OPTIONS,
    "proto-names": { help: "In JSON with a type: prefer the schema's field name when a key matches two fields" },
    "allow-unknown-fields": { help: "With a type: ignore fields that the type does not declare" },
    ...ENCODE_OPTIONS,
    ...LIKE_PROTOC_OPTIONS,
    ...OUTPUT_OPTIONS,
    ...STREAM_OPTIONS,
    ...LIMIT_OPTIONS,
  },
  examples: [
    `barewire encode '1: 20 2: "USDRUB"' --out hex`,
    `barewire encode --format protoscope '1: -2z 2: {"x"}' --out base64`,
    `barewire encode --type code.GetStatusResponse 'exists: true' --out hex`,
    `barewire encode --type code.GetStatusResponse '{"exists": true} {}' --stream grpc --out hex`,
  ],
  async run([source], values) {
    if (values["like-protoc"]) return (await import("../compat/protoc/convert.ts")).encodeLikeProtoc(source, values);
    const { deterministic, "proto-names": protoNames, "allow-unknown-fields": ignoreUnknownFields } = values;
    const { type, typedef } = await loadTypeOrTypedef(values);
    if (deterministic && !type) throw new UsageError("--deterministic needs a type, which says what is a map");
    if (ignoreUnknownFields && !type) throw new UsageError("--allow-unknown-fields needs a type");
    const text = await readText(source, values);
    const format = formatOf(values) ?? (startsAsJson(text) ? "json" : "text");
    if (protoNames && !(type && format === "json")) throw new UsageError("--proto-names needs JSON and a type");
    if (values.stream && !text.trim()) return warn("the text is empty, so the stream is too");

    const encode = type
      ? await typedEncoder(type, format, { deterministic, protoNames, ignoreUnknownFields })
      : untypedEncoder(format, typedef);
    const pieces = format === "json" ? await jsonPiecesOf(text) : splitAtHeadings(text);
    const messages = pieces.map((piece, index) => {
      try {
        return encode(piece.text);
      } catch (error) {
        // Parsing the piece again, padded to its place, gives the error its line and column in the whole text.
        const located = piece.start === 0 ? error : (errorOf(() => encode(inPlace(text, piece))) ?? error);
        throw pieces.length === 1 ? located : new StreamError(index, located);
      }
    });
    await printMessages(messages, values, "delimited");
  },
});

/** Neither text format nor raw text can start with a brace or with `//`. */
function startsAsJson(text: string): boolean {
  return /^\s*(\{|\/\/)/.test(text);
}

/** Text that holds no value is passed on whole, for the parser to reject. */
async function jsonPiecesOf(text: string): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for await (const piece of splitJson([text])) pieces.push(piece);
  return pieces.length > 0 ? pieces : [{ text, start: 0 }];
}

function untypedEncoder(format: string, typedef: string | undefined): Encode {
  if (format === "json") return (text) => fromNumberedJson(text, typedef);
  return format === "protoscope" ? assemble : encodeRaw;
}

async function typedEncoder(type: Codec, format: string, options: FromJsonOptions): Promise<Encode> {
  const { fromPastedJson } = await import("../../formats/json/parse.ts");
  const { fromText } = await import("../../formats/text/parse.ts");
  const parse = format === "json" ? fromPastedJson : fromText;
  const { deterministic } = options;
  return (text) => {
    const value = parse(type, text, { ...options, allowPartial: true });
    return evenIfPartial(({ allowPartial }) => type.encode(value, { allowPartial, deterministic }));
  };
}

function errorOf(attempt: () => unknown): unknown {
  try {
    attempt();
  } catch (error) {
    return error;
  }
}
