import { fromHex } from "../../bytes/hex.ts";
import { finishOutput, type Output, takeBuffer, writeRaw } from "../../bytes/output.ts";
import type { Bytes } from "../../bytes/view.ts";
import { writeString } from "../../syntax/literals.ts";
import type { Tokens } from "../../syntax/tokens.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { EGROUP, LEN, SGROUP, VARINT, WIRE_TYPE_NAMES } from "../../wire/tag.ts";
import { protoscopeNumber } from "./protoscope-number.ts";
import { tokensOf } from "./syntax.ts";
import { writeNumber } from "./wire-number.ts";

const WORD = /!\{|long-form:[\w-]*|[\w.+-]+(?::[\w-]*)?/y;
/** Without a limit, a few characters of text could ask for gigabytes of padding. */
const MAX_PADDING = 1000;

/**
 * Converts Protoscope notation to bytes. The bytes do not have to be valid protobuf.
 * @example assemble('1: 150 2: {"hi"}') // 08 96 01 12 02 68 69
 */
export function assemble(text: string): Bytes {
  const output = { buffer: takeBuffer(), length: 0 };
  const tokens = tokensOf(text, WORD, '"`');
  while (tokens.token) writeItem(output, tokens, takePadding(tokens), 0);
  return finishOutput(output);
}

function takePadding(tokens: Tokens): number | undefined {
  if (!tokens.token.startsWith("long-form:")) return undefined;
  const padding = Number(/:(\d+|0x[\da-fA-F]+)$/.exec(tokens.token)?.[1]);
  if (!(padding <= MAX_PADDING)) throw tokens.expected(`long-form:0 to long-form:${MAX_PADDING}`);
  tokens.next();
  return padding;
}

function writeItem(output: Output, tokens: Tokens, padding: number | undefined, depth: number): void {
  const { token } = tokens;
  const number = protoscopeNumber(tokens, token);
  if (token === "{") writePayload(output, tokens, padding, depth);
  else if (/^[^"`].*:/.test(token)) writeField(output, tokens, padding, depth);
  else if (padding !== undefined && number?.wireType !== VARINT) {
    throw tokens.expected("a varint, a tag or { after long-form");
  } else if (token[0] === '"') writeString(output, tokens);
  else if (token[0] === "`") {
    if (token.length % 2 || !/^`[\da-f]*`$/i.test(token)) throw tokens.expected("pairs of hex digits in backticks");
    writeRaw(output, fromHex(tokens.next().slice(1, -1)));
  } else if (number) {
    writeNumber(output, number, padding);
    tokens.next();
  } else if (token === "!{") throw tokens.error("a group needs a tag with no wire type before it, as in 1: !{");
  else throw tokens.expected("a tag, a number, a string, hex in backticks or {");
}

function writeField(output: Output, tokens: Tokens, padding: number | undefined, depth: number): void {
  const [digits, name] = tokens.token.split(":");
  const field = /\d/.test(digits) ? protoscopeNumber(tokens, digits) : undefined;
  if (field?.wireType !== VARINT || field.bits >= 2n ** 61n || field.bits < -(2n ** 60n)) {
    throw tokens.expected("a field number of at most 61 bits before the colon");
  }
  // Protoscope allows field numbers of 61 bits, to write invalid tags with. `makeTag` takes only valid ones.
  const writeTag = (wireType: number, extra: number | undefined): void =>
    writeNumber(output, { wireType: VARINT, bits: (field.bits << 3n) | BigInt(wireType) }, extra);
  const named = /^[0-7]$/.test(name) ? Number(name) : (WIRE_TYPE_NAMES as readonly string[]).indexOf(name);
  if (name && named < 0) {
    throw tokens.expected(`a space, 0 to 7 or one of ${WIRE_TYPE_NAMES.join(", ")} after the colon`);
  }
  tokens.next();
  if (name) writeTag(named, padding);
  else if (tokens.token === "!{") {
    writeTag(SGROUP, padding);
    writeTag(EGROUP, writeBraces(output, tokens, depth, true));
  } else {
    // The value decides the wire type. If a `long-form:N` comes before the value, look past it and then rewind.
    const { start } = tokens;
    const isPadded = takePadding(tokens) !== undefined;
    writeTag(tokens.token === "{" ? LEN : (protoscopeNumber(tokens, tokens.token)?.wireType ?? VARINT), padding);
    if (isPadded) tokens.rewind(start);
  }
}

function writePayload(output: Output, tokens: Tokens, padding: number | undefined, depth: number): void {
  const start = output.length;
  writeBraces(output, tokens, depth, false);
  const payload = output.buffer.slice(start, output.length);
  output.length = start;
  writeNumber(output, { wireType: VARINT, bits: BigInt(payload.length) }, padding);
  writeRaw(output, payload);
}

/** Writes what lies between two braces. Returns the padding of a group's end tag. */
function writeBraces(output: Output, tokens: Tokens, depth: number, isGroup: boolean): number | undefined {
  const { start } = tokens;
  tokens.checkDepth(depth, MAX_DEPTH);
  tokens.next();
  while (tokens.token) {
    const padding = takePadding(tokens);
    if ((isGroup || padding === undefined) && tokens.take("}")) return padding;
    writeItem(output, tokens, padding, depth + 1);
  }
  throw tokens.error("this { is never closed", start);
}
