import { finishOutput, takeBuffer } from "../../../bytes/output.ts";
import { type ByteInput, type Bytes, toBytes } from "../../../bytes/view.ts";
import { likelyCause } from "../../../wire/likely-cause.ts";
import { MAX_DEPTH } from "../../../wire/limits.ts";
import { listFields } from "../../../wire/read-fields.ts";
import { endOfFields } from "../../../wire/scan.ts";
import { parseJson } from "../syntax.ts";
import { joinText } from "../text-pieces.ts";
import { writeMessage } from "./encode.ts";
import { completeTypedef } from "./guess-typedef.ts";
import { JsonPrinter } from "./print.ts";
import { jsonError, objectAt, parseTypedef, readTypedef } from "./typedef.ts";

/**
 * Converts a message to the JSON text of `{ message, typedef }`. `message` has the values by field number, and
 * `typedef` has their types in blackboxprotobuf's format. Pass your own `typedef`, as an object or JSON text, to name
 * fields or set types. Any type that it omits is guessed.
 * @example JSON.parse(toNumberedJson(fromHex("0814"))).message // { 1: 20 }
 */
export function toNumberedJson(input: ByteInput, typedef: string | object = {}): string {
  return joinText(numberedJsonPieces(toBytes(input), typedef));
}

/** The same text in pieces, for input whose text is too large to hold. Bad input throws before the first piece. */
export function numberedJsonPieces(bytes: Uint8Array, typedef: string | object = {}): Iterable<string> {
  const types = parseTypedef(typedef);
  // If there is a broken field, `listFields` throws an error that says what is wrong with it.
  listFields({ source: bytes, offset: endOfFields(bytes), end: bytes.length, likelyCause }, 0, 0, MAX_DEPTH);
  const whole = { valueStart: 0, valueEnd: bytes.length };
  completeTypedef(bytes, [whole], types, 0);
  return new JsonPrinter(bytes).document(whole, types);
}

/**
 * Converts the output of `toNumberedJson` back to bytes. You can also pass only the message, with `typedef` separately.
 * @example fromNumberedJson('{"1": 20}', { 1: { type: "int" } }) // 08 14
 */
export function fromNumberedJson(text: string, typedef?: string | object): Bytes {
  const json = objectAt("message", parseJson(text));
  const inner = json.size === 2 && json.get("message") instanceof Map ? json.get("typedef") : undefined;
  const types = typedef === undefined ? inner && readTypedef(inner, "typedef") : parseTypedef(typedef);
  if (!types) throw jsonError("typedef", 'missing; give { "message": ..., "typedef": ... }, or a typedef apart');
  const output = { buffer: takeBuffer(), length: 0 };
  writeMessage(output, inner ? json.get("message") : json, types, "message");
  return finishOutput(output);
}
