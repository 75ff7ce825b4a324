import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { EGROUP, LEN, MAX_DEPTH, SGROUP, VARINT } from "../../wire/format.ts";
import { type Output, reserve } from "../../wire/output.ts";
import { Reader } from "../../wire/reader.ts";
import { InspectError } from "../error.ts";
import { varintNumber } from "../scan.ts";
import { joinText } from "./join.ts";
import { ProtocScanner } from "./protoc-scan.ts";

/** protoc opens no payload that lies inside this many messages and groups. */
const GUESS_DEPTH = 10;
const CHUNK_BYTES = 65_536;

const ESCAPED = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  const letter = "nrt\"'\\"["\n\r\t\"'\\".indexOf(character)];
  if (letter) return `\\${letter}`;
  return byte >= 32 && byte < 127 ? character : `\\${byte.toString(8).padStart(3, "0")}`;
});

/**
 * The text that `protoc --decode_raw` prints. Throws where protoc refuses the bytes.
 * @example decodeRaw(fromHex("08141206555344525542")) // '1: 20\n2: "USDRUB"\n'
 */
export function decodeRaw(input: ByteInput): string {
  return joinText(decodeRawChunks(input));
}

/** The same text in pieces, for input whose text is too large to hold. Bad input throws before the first piece. */
export function* decodeRawChunks(input: ByteInput): Iterable<string> {
  const bytes = toBytes(input);
  const scanner = new ProtocScanner(bytes);
  const fault = scanner.findFault(0, bytes.length, MAX_DEPTH, false);
  if (fault >= 0) refuse(bytes, fault);

  const output: Output = { buffer: new Uint8Array(0), length: 0 };
  const payloadEnds: number[] = [];
  let depth = 0;
  for (let offset = 0; offset < bytes.length || depth > 0; ) {
    if (output.length >= CHUNK_BYTES) yield flush(output);
    if (offset === payloadEnds.at(-1)) {
      payloadEnds.pop();
      write(output, "}\n", --depth);
      continue;
    }
    scanner.offset = offset;
    scanner.step(bytes.length, true);
    const { tag, valueStart, offset: end } = scanner;
    const wireType = tag & 7;
    const room = GUESS_DEPTH - depth;
    offset = end;
    if (wireType === EGROUP) write(output, "}\n", --depth);
    else if (wireType === SGROUP) write(output, `${tag >>> 3} {\n`, depth++);
    else if (wireType !== LEN) write(output, `${tag >>> 3}: ${numberText(bytes, wireType, valueStart, end)}\n`, depth);
    else if (end > valueStart && room > 0 && scanner.findFault(valueStart, end, room, true) < 0) {
      write(output, `${tag >>> 3} {\n`, depth++);
      payloadEnds.push(end);
      offset = valueStart;
    } else {
      write(output, `${tag >>> 3}: "`, depth);
      for (let index = valueStart; index < end; index++) {
        write(output, ESCAPED[bytes[index]], 0);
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

/** `Reader` knows the likely causes, and refuses all that protoc does except an overlong length. */
function refuse(bytes: Uint8Array, offset: number): never {
  const reader = new Reader(bytes);
  while (reader.next());
  throw new InspectError(
    "invalid-input",
    `protoc refuses the field at offset ${offset}: its length is padded past 5 bytes`,
  );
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
