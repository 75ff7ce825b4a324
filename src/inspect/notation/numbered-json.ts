import { toHex } from "../../bytes/hex.ts";
import { finishOutput, takeBuffer } from "../../bytes/output.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { type ByteInput, type Bytes, toBytes } from "../../bytes/view.ts";
import { groupBy } from "../../support/group.ts";
import { type Json, JsonNumber, type JsonObject, jsonPieces } from "../../syntax/json.ts";
import { readFields } from "../../wire/fields.ts";
import { readItems } from "../../wire/packed.ts";
import type { Kind } from "../../wire/scalar-types.ts";
import { type Span, scanFields } from "../../wire/scan.ts";
import { forJson } from "../explain/values.ts";
import { completeTypedef, fieldsIn, typeFor } from "./guess-typedef.ts";
import { joinText } from "./join.ts";
import { parseJson } from "./tokens.ts";
import {
  type FieldType,
  isNested,
  isPacked,
  jsonError,
  keyOf,
  numberKind,
  ORDER_KEY,
  objectAt,
  parseTypedef,
  readTypedef,
  type Typedef,
  typedefJson,
} from "./typedef.ts";
import { writeMessage } from "./write-json.ts";

/**
 * JSON text of `{ message, typedef }`: the values by field number, and their types as blackboxprotobuf defines them.
 * Types that `typedef` (an object or JSON text) leaves out are guessed.
 * @example JSON.parse(toNumberedJson(fromHex("0814"))).message // { 1: 20 }
 */
export function toNumberedJson(input: ByteInput, typedef: string | object = {}): string {
  const bytes = toBytes(input);
  const types = parseTypedef(typedef);
  // Where the scanner gives up, `readFields` throws and says why.
  const spans = scanFields(bytes) ?? readFields(bytes);
  completeTypedef(bytes, spans, types, 0);
  const json = new Map([
    ["message", messageJson(bytes, spans, types, 0)],
    ["typedef", typedefJson(types)],
  ]);
  return `${joinText(jsonPieces(json, "  "))}\n`;
}

/**
 * The bytes for what `toNumberedJson` returns, or for a bare message and its `typedef`.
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

function messageJson(bytes: Uint8Array, spans: Span[], typedef: Typedef, depth: number): JsonObject {
  const fields = spans.map((span) => {
    const type = typeFor(bytes, span, typedef, depth) as FieldType;
    return { key: keyOf(type.name || span.number, type), value: valueJson(bytes, span, type, depth) };
  });
  const json: JsonObject = new Map();
  for (const [key, alike] of groupBy(fields, (field) => field.key)) {
    json.set(key, alike.length === 1 ? alike[0].value : alike.map((field) => field.value));
  }
  // Keys alone cannot interleave two fields, and JavaScript moves the keys that are integers to the front, sorted.
  const staysPut = ({ key }: { key: string }, index: number): boolean =>
    index === 0 ||
    key === fields[index - 1].key ||
    (spans[index].number > spans[index - 1].number && (/\D/.test(key) || !/\D/.test(fields[index - 1].key)));
  if (!fields.every(staysPut))
    json.set(
      ORDER_KEY,
      fields.map((field) => field.key),
    );
  return json;
}

function valueJson(bytes: Uint8Array, span: Span, { type, fields }: FieldType, depth: number): Json {
  if (isNested(type)) return messageJson(bytes, fieldsIn(bytes, span), fields, depth + 1);
  const kind = numberKind(type);
  if (kind === undefined) {
    const payload = bytes.subarray(span.valueStart, span.valueEnd);
    if (type === "bytes") return joinText(latin1(payload));
    return type === "string" ? decodeUtf8Leniently(payload) : toHex(payload);
  }
  const input = { source: bytes, offset: span.valueStart, end: span.valueEnd };
  const values = readItems(input, kind).map((value) => numberJson(value as number | bigint, kind));
  return isPacked(type) ? values : values[0];
}

function numberJson(value: number | bigint, kind: Kind): Json {
  const plain = forJson(value, kind);
  return typeof plain === "number" ? new JsonNumber(`${plain}`) : plain;
}

function* latin1(bytes: Uint8Array): Iterable<string> {
  for (const byte of bytes) yield String.fromCharCode(byte);
}
