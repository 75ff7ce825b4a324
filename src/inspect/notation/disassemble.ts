import { toHex } from "../../bytes/hex.ts";
import { encodeUtf8 } from "../../bytes/utf8.ts";
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { shortestFloat } from "../../formats/scalars.ts";
import { printable } from "../../support/printable.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { type Range, type Span, scanField, tagBetween } from "../../wire/scan.ts";
import { EGROUP, fieldNumberOf, LEN, SGROUP, VARINT, WIRE_TYPE_NAMES, wireTypeOf } from "../../wire/tag.ts";
import { paddingOf, varintEnd, varintNumber, varintValue } from "../../wire/varint.ts";
import type { Guess } from "../guess/rank.ts";
import { isEverydayFloat } from "../guess/score-floats.ts";
import { Survey } from "../guess/survey.ts";
import { joinText, textPieces } from "./text-pieces.ts";

const HEX_BYTES_PER_LINE = 40;
const NUMBERS_PER_LINE = 16;

/**
 * Converts any bytes to Protoscope notation, even a corrupt message. `assemble` returns exactly the same bytes.
 * @example disassemble(fromHex("08960112026869")) // '1: 150\n2: {"hi"}\n'
 */
export function disassemble(input: ByteInput): string {
  return joinText(disassemblyPieces(toBytes(input)));
}

/** The same text in pieces, for input whose text is too large to hold. */
export function disassemblyPieces(bytes: Uint8Array): Iterable<string> {
  const whole = { valueStart: 0, valueEnd: bytes.length };
  return fieldLines(bytes, whole, new Survey(bytes, [whole]), 0);
}

function* fieldLines(bytes: Uint8Array, message: Range, survey: Survey, depth: number): Iterable<string> {
  const { valueStart: start, valueEnd: limit } = message;
  const indent = "  ".repeat(depth);
  let levelsLeft = MAX_DEPTH - depth;
  let offset = start;
  // This cannot use `forEachField`: it yields, and it goes on past a group's tag that has no partner.
  while (offset < limit) {
    const span = scanField(bytes, offset, limit, levelsLeft);
    if (span) {
      const tag = `${indent}${longForm(bytes, offset, span.tagEnd)}${span.number}: `;
      if (span.wireType === LEN) yield* payloadLines(bytes, span, tag, survey, depth);
      else if (span.wireType === SGROUP) yield* groupLines(bytes, span, tag, survey, depth);
      else if (span.wireType === VARINT) yield `${tag}${varintText(bytes, span.valueStart, span.end)}\n`;
      else yield `${tag}${fixedText(bytes, span.valueStart, span.end)}\n`;
      offset = span.end;
      continue;
    }
    const tagEnd = varintEnd(bytes, offset, limit);
    const bareTag = tagBetween(bytes, offset, tagEnd);
    const [number, wireType] = [fieldNumberOf(bareTag), wireTypeOf(bareTag)];
    if (wireType !== SGROUP && wireType !== EGROUP) break;
    yield `${indent}${longForm(bytes, offset, tagEnd)}${number}:${WIRE_TYPE_NAMES[wireType]}\n`;
    // Once a group fails to close, all later ones are shown as bare tags too. Trying each would take quadratic time.
    if (wireType === SGROUP) levelsLeft = 0;
    offset = tagEnd;
  }
  yield* hexLines(bytes.subarray(offset, limit), indent);
}

function* groupLines(bytes: Uint8Array, span: Span, tag: string, survey: Survey, depth: number): Iterable<string> {
  const indent = "  ".repeat(depth);
  const padding = longForm(bytes, span.valueEnd, span.end);
  yield `${tag}!{\n`;
  yield* fieldLines(bytes, span, survey.inside(span), depth + 1);
  yield `${padding && `${indent}  ${padding.trim()}\n`}${indent}}\n`;
}

function* payloadLines(bytes: Uint8Array, span: Span, tag: string, survey: Survey, depth: number): Iterable<string> {
  const { valueStart: start, valueEnd: end } = span;
  const indent = "  ".repeat(depth);
  const payload = bytes.subarray(start, end);
  if (depth === MAX_DEPTH) {
    // One more pair of braces would be too deep for `assemble`.
    yield `${tag.trimEnd()}LEN ${varintText(bytes, span.tagEnd, start)}\n`;
    return yield* hexLines(payload, indent);
  }
  yield `${tag}${longForm(bytes, span.tagEnd, start)}{`;
  const kind = start === end ? "bytes" : survey.rank(span)[0];
  if (kind === "string") yield* quoted(payload);
  else if (kind.startsWith("packed")) yield* packedText(payload, kind, indent);
  else if (kind === "message" || payload.length > HEX_BYTES_PER_LINE) {
    yield "\n";
    yield* kind === "message"
      ? fieldLines(bytes, span, survey.inside(span), depth + 1)
      : hexLines(payload, `${indent}  `);
    yield indent;
  } else if (start < end) yield `\`${toHex(payload)}\``;
  yield "}\n";
}

/** `payload` must be a valid packed run of that kind. */
function* packedText(payload: Uint8Array, kind: Guess, indent: string): Iterable<string> {
  const isVarints = kind === "packed varint";
  const width = kind === "packed float" ? 4 : 8;
  let line = "";
  for (let start = 0, count = 1; start < payload.length; count++) {
    const end = isVarints ? varintEnd(payload, start, payload.length) : start + width;
    line += isVarints ? varintText(payload, start, end) : fixedText(payload, start, end);
    start = end;
    if (end === payload.length) yield line;
    else if (count % NUMBERS_PER_LINE > 0) line += " ";
    else {
      yield line;
      line = `\n${indent}  `;
    }
  }
}

function* hexLines(bytes: Uint8Array, indent: string): Iterable<string> {
  for (let offset = 0; offset < bytes.length; offset += HEX_BYTES_PER_LINE) {
    yield `${indent}\`${toHex(bytes.subarray(offset, offset + HEX_BYTES_PER_LINE))}\`\n`;
  }
}

function longForm(bytes: Uint8Array, start: number, end: number): string {
  const padding = paddingOf(bytes, start, end);
  return padding > 0 ? `long-form:${padding} ` : "";
}

function varintText(bytes: Uint8Array, start: number, end: number): string {
  // Seven bytes hold 49 bits, which need no bigint.
  const value = end - start <= 7 ? varintNumber(bytes, start, end) : BigInt.asIntN(64, varintValue(bytes, start));
  return `${longForm(bytes, start, end)}${value}`;
}

function fixedText(bytes: Uint8Array, start: number, end: number): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const isSingle = end - start === 4;
  const float = isSingle ? view.getFloat32(0, true) : view.getFloat64(0, true);
  const width = isSingle ? 32 : 64;
  if (Math.abs(float) === Number.POSITIVE_INFINITY) return `${float < 0 ? "-" : ""}inf${width}`;
  if (!isEverydayFloat(float)) {
    return `${isSingle ? view.getInt32(0, true) : view.getBigInt64(0, true)}i${width}`;
  }
  // Protoscope wants digits on both sides of a dot, and no plus sign.
  const digits = `${isSingle ? shortestFloat(float) : float}`.replace(/^(-?\d+)(?=e|$)/, "$1.0").replace("+", "");
  return isSingle ? `${digits}i32` : digits;
}

function* quoted(utf8: Uint8Array): Iterable<string> {
  yield '"';
  for (const piece of textPieces(utf8)) yield escapeText(piece);
  yield '"';
}

function escapeText(text: string): string {
  return text.replace(/["\\]|[^ -~\p{L}\p{N}]/gu, (character) => {
    if (character === "\n") return "\\n";
    if (character === '"' || character === "\\") return `\\${character}`;
    return printable(character) === character ? character : toHex(encodeUtf8(character)).replace(/../g, "\\x$&");
  });
}
