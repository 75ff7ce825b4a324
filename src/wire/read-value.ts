import { decodeUtf8 } from "../bytes/utf8.ts";
import { type Input, malformed } from "./input.ts";
import { advance } from "./read-tag.ts";
import { readLength, readVarint32, readVarint64 } from "./read-varint.ts";
import { Kind, type ScalarValue, scratch } from "./scalars.ts";

/** Up to here, building a string by hand costs less than a call to TextDecoder. */
const SHORT_STRING = 64;

/** A scratch array for each length of short string, so that reading one allocates only the string. */
const codeLists = /* @__PURE__ */ new Array<number[]>(SHORT_STRING + 1);

export function readScalar(input: Input, kind: Kind): ScalarValue {
  switch (kind) {
    case Kind.Int32:
      return readVarint32(input);
    case Kind.Uint32:
      return readVarint32(input) >>> 0;
    case Kind.Sint32:
      return unzigzag(readVarint32(input));
    case Kind.Bool:
      return readBool(input);
    case Kind.Int64:
      return readVarint64(input).getBigInt64(0, true);
    case Kind.Uint64:
      return readVarint64(input).getBigUint64(0, true);
    case Kind.Sint64:
      return readSint64(input);
    case Kind.Fixed32:
      return readFixed(input, 4).getUint32(0, true);
    case Kind.Sfixed32:
      return readFixed(input, 4).getInt32(0, true);
    case Kind.Float:
      return readFixed(input, 4).getFloat32(0, true);
    case Kind.Fixed64:
      return readFixed(input, 8).getBigUint64(0, true);
    case Kind.Sfixed64:
      return readFixed(input, 8).getBigInt64(0, true);
    case Kind.Double:
      return readFixed(input, 8).getFloat64(0, true);
    case Kind.String:
      return readString(input);
    default:
      return readBytes(input);
  }
}

/** Zigzag counts 0, -1, 1, -2, 2 as 0, 1, 2, 3, 4, so that a small negative number is a short varint too. */
export function unzigzag(value: number): number {
  return (value >>> 1) ^ -(value & 1);
}

function readSint64(input: Input): bigint {
  const low = readVarint64(input).getInt32(0, true);
  const high = scratch.getInt32(4, true);
  const sign = -(low & 1);
  scratch.setInt32(0, ((low >>> 1) | (high << 31)) ^ sign, true);
  scratch.setInt32(4, (high >>> 1) ^ sign, true);
  return scratch.getBigInt64(0, true);
}

function readBool(input: Input): boolean {
  return (readVarint64(input).getInt32(0, true) | scratch.getInt32(4, true)) !== 0;
}

/** Copies a fixed-width value into `scratch`, which costs less than a DataView over each input. */
function readFixed(input: Input, size: 4 | 8): DataView {
  const { source } = input;
  const start = advance(input, size);
  for (let half = 0; half < size; half += 4) {
    const at = start + half;
    scratch.setInt32(half, source[at] | (source[at + 1] << 8) | (source[at + 2] << 16) | (source[at + 3] << 24), true);
  }
  return scratch;
}

export function readBytes(input: Input): Uint8Array {
  const end = readLength(input);
  const start = input.offset;
  input.offset = end;
  return input.source.subarray(start, end);
}

export function readString(input: Input): string {
  const end = readLength(input);
  const { source, offset } = input;
  const text =
    (end - offset <= SHORT_STRING ? readAscii(source, offset, end) : undefined) ??
    decodeUtf8(source.subarray(offset, end));
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", offset);
  input.offset = end;
  return text;
}

function readAscii(source: Uint8Array, start: number, end: number): string | undefined {
  const size = end - start;
  codeLists[size] ??= Array.from({ length: size }, () => 0);
  const codes = codeLists[size];
  for (let index = 0; index < size; index++) {
    const byte = source[start + index];
    if (byte > 0x7f) return undefined;
    codes[index] = byte;
  }
  return String.fromCharCode.apply(null, codes);
}
