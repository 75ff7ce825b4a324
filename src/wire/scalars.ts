// How each scalar type is made of varints, zigzag, fixed widths and lengths. These read and write a value, not its tag.
import type { Output } from "../bytes/output.ts";
import { invalidValue } from "./error.ts";
import { readFixed32, readFixed64, writeFixed32, writeFixed64 } from "./fixed.ts";
import type { Input } from "./input.ts";
import { readBytes, writeBytes } from "./length.ts";
import {
  doubleBits,
  floatBits,
  highHalf,
  int32Bits,
  int64Bits,
  lowHalf,
  type SharedBits,
  setSharedBits,
  uint32Bits,
} from "./numbers.ts";
import { Kind, type ScalarValue } from "./scalar-types.ts";
import { readString, writeString } from "./string.ts";
import { readVarint32, readVarint64, writeVarint32, writeVarint64 } from "./varint.ts";
import { unzigzag32, unzigzag64, zigzag32, zigzag64 } from "./zigzag.ts";

/** `>>> 0` takes 32 bits as unsigned. 64 bits come in a DataView, where `(0, true)` reads them as little-endian. */
export function readScalar(input: Input, kind: Kind): ScalarValue {
  // biome-ignore format: a row for each type
  switch (kind) {
    case Kind.Int32:    return readVarint32(input);
    case Kind.Uint32:   return readVarint32(input) >>> 0;
    case Kind.Sint32:   return unzigzag32(readVarint32(input));
    case Kind.Bool:     return isNonZero(readVarint64(input));
    case Kind.Int64:    return readVarint64(input).getBigInt64(0, true);
    case Kind.Uint64:   return readVarint64(input).getBigUint64(0, true);
    case Kind.Sint64:   return unzigzag64(readVarint64(input)).getBigInt64(0, true);
    case Kind.Fixed32:  return readFixed32(input) >>> 0;
    case Kind.Sfixed32: return readFixed32(input);
    case Kind.Float:    return setSharedBits(readFixed32(input), 0).getFloat32(0, true);
    case Kind.Fixed64:  return readFixed64(input).getBigUint64(0, true);
    case Kind.Sfixed64: return readFixed64(input).getBigInt64(0, true);
    case Kind.Double:   return readFixed64(input).getFloat64(0, true);
    case Kind.String:   return readString(input);
    default:            return readBytes(input);
  }
}

/** The `...Bits` functions refuse a value that the type cannot hold. For `int64Bits`, `true` means signed. */
export function writeScalar(output: Output, kind: Kind, value: unknown): void {
  // biome-ignore format: a row for each type
  switch (kind) {
    case Kind.Int32:    writeInt32(output, int32Bits(value)); break;
    case Kind.Uint32:   writeVarint32(output, uint32Bits(value)); break;
    case Kind.Sint32:   writeVarint32(output, zigzag32(int32Bits(value))); break;
    case Kind.Bool:     writeBool(output, value); break;
    case Kind.Int64:    writeVarint64(output, int64Bits(value, true)); break;
    case Kind.Uint64:   writeVarint64(output, int64Bits(value, false)); break;
    case Kind.Sint64:   writeVarint64(output, zigzag64(int64Bits(value, true))); break;
    case Kind.Fixed32:  writeFixed32(output, uint32Bits(value)); break;
    case Kind.Sfixed32: writeFixed32(output, int32Bits(value)); break;
    case Kind.Float:    writeFixed32(output, floatBits(value)); break;
    case Kind.Fixed64:  writeFixed64(output, int64Bits(value, false)); break;
    case Kind.Sfixed64: writeFixed64(output, int64Bits(value, true)); break;
    case Kind.Double:   writeFixed64(output, doubleBits(value)); break;
    case Kind.String:   writeString(output, value); break;
    default:            writeBytes(output, value);
  }
}

export function isNonZero(bits: SharedBits): boolean {
  return (lowHalf(bits) | highHalf(bits)) !== 0;
}

/** Checks and writes one `bool`. */
export function writeBool(output: Output, value: unknown): void {
  if (typeof value !== "boolean") throw invalidValue("a boolean", value);
  writeVarint32(output, value ? 1 : 0);
}

/** A negative int32 gets a high half of all ones (-1), so a reader of int64 gets the same number, from ten bytes. */
export function writeInt32(output: Output, value: number): void {
  if (value >= 0) writeVarint32(output, value);
  else writeVarint64(output, setSharedBits(value, -1));
}

/** Whether the value written since `start` is its type's default, whose bytes are all zero. -0 is not. */
export function isZeroFrom({ buffer, length }: Output, start: number): boolean {
  for (let offset = start; offset < length; offset++) if (buffer[offset] !== 0) return false;
  return true;
}
