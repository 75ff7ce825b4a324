import { type Input, viewAt } from "./input.ts";
import { readString } from "./read-string.ts";
import { advance } from "./read-tag.ts";
import { readLength, readVarint32, readVarint64 } from "./read-varint.ts";
import { Kind, type ScalarValue, scratch } from "./scalars.ts";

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
  const start = input.offset;
  // A longer varint may have only high bits set, which are then in `scratch`.
  return readVarint32(input) !== 0 || (input.offset - start > 4 && scratch.getInt32(4, true) !== 0);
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
  return viewAt(input, start, end);
}
