// Fields by number, as protoc prints those that it has no names for.
import { toHex } from "../../bytes/hex.ts";
import { type Output, reserve } from "../../bytes/output.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { escapeBytes } from "../../syntax/escapes.ts";
import { EGROUP, fieldNumberOf, LEN, SGROUP, VARINT, wireTypeOf } from "../../wire/tag.ts";
import { varintNumber } from "../../wire/varint.ts";
import { ProtocScanner } from "./protoc-scan.ts";

/** protoc opens no payload that lies inside this many messages and groups. */
const GUESS_DEPTH = 10;
const CHUNK_BYTES = 65_536;

/** The text in pieces, indented by `level`. The bytes must be a message. */
export function* rawChunks(bytes: Uint8Array, level: number): Iterable<string> {
  const scanner = new ProtocScanner(bytes);
  const output: Output = { buffer: new Uint8Array(0), length: 0 };
  const payloadEnds: number[] = [];
  let depth = level;
  for (let offset = 0; offset < bytes.length || depth > level; ) {
    if (output.length >= CHUNK_BYTES) yield flush(output);
    if (offset === payloadEnds.at(-1)) {
      payloadEnds.pop();
      write(output, "}\n", --depth);
      continue;
    }
    scanner.offset = offset;
    scanner.step(bytes.length, true);
    const { tag, valueStart, offset: end } = scanner;
    const [number, wireType] = [fieldNumberOf(tag), wireTypeOf(tag)];
    const room = GUESS_DEPTH - (depth - level);
    offset = end;
    if (wireType === EGROUP) write(output, "}\n", --depth);
    else if (wireType === SGROUP) write(output, `${number} {\n`, depth++);
    else if (wireType !== LEN) write(output, `${number}: ${numberText(bytes, wireType, valueStart, end)}\n`, depth);
    else if (end > valueStart && room > 0 && scanner.findFault(valueStart, end, room, true) < 0) {
      write(output, `${number} {\n`, depth++);
      payloadEnds.push(end);
      offset = valueStart;
    } else {
      write(output, `${number}: "`, depth);
      for (let index = valueStart; index < end; index += CHUNK_BYTES) {
        write(output, escapeBytes(bytes.subarray(index, Math.min(index + CHUNK_BYTES, end))), 0);
        if (output.length >= CHUNK_BYTES) yield flush(output);
      }
      write(output, '"\n', 0);
    }
  }
  if (output.length > 0) yield flush(output);
}

function numberText(bytes: Uint8Array, wireType: number, start: number, end: number): string {
  if (wireType !== VARINT) return `0x${toHex(bytes.slice(start, end).reverse())}`;
  if (end - start <= 7) return `${varintNumber(bytes, start, end)}`;
  const high = BigInt(varintNumber(bytes, start + 7, end));
  return `${BigInt.asUintN(64, (high << 49n) + BigInt(varintNumber(bytes, start, start + 7)))}`;
}

function write(output: Output, ascii: string, depth: number): void {
  const buffer = reserve(output, depth * 2 + ascii.length);
  for (let index = 0; index < depth * 2; index++) buffer[output.length++] = 32;
  for (let index = 0; index < ascii.length; index++) buffer[output.length++] = ascii.charCodeAt(index);
}

function flush(output: Output): string {
  const text = decodeUtf8Leniently(output.buffer.subarray(0, output.length));
  output.length = 0;
  return text;
}
