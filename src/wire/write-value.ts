import { invalidValue, type Output, reserve } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { Kind, scratch } from "./scalars.ts";
import { writeString } from "./write-string.ts";
import { writeVarint32, writeVarint64 } from "./write-varint.ts";

/** Checks a value and writes it, without a tag. The commonest kinds pass by a switch that is too large to be inlined. */
export function writeScalar(output: Output, kind: Kind, value: unknown): void {
  if (kind === Kind.String) writeString(output, value);
  else if (kind <= Kind.Uint32 && typeof value === "number" && (value & 0x7fffffff) === value)
    writeVarint32(output, value);
  else writeOther(output, kind, value);
}

function writeOther(output: Output, kind: Kind, value: unknown): void {
  switch (kind) {
    case Kind.Int32:
      // A negative int32 is widened to 64 bits, so that int64 reads it the same. It always takes ten bytes.
      writeVarint64(output, int32(value), (value as number) >> 31);
      break;
    case Kind.Uint32:
      writeVarint32(output, uint32(value));
      break;
    case Kind.Sint32:
      writeVarint32(output, zigzag(int32(value)));
      break;
    case Kind.Bool:
      if (typeof value !== "boolean") throw invalidValue("a boolean", value);
      writeVarint32(output, value ? 1 : 0);
      break;
    case Kind.Int64:
    case Kind.Uint64:
      splitInt64(value, kind === Kind.Int64);
      writeVarint64(output, scratch.getInt32(0, true), scratch.getInt32(4, true));
      break;
    case Kind.Sint64:
      writeSint64(output, value);
      break;
    case Kind.Fixed32:
      writeFixed32(output, uint32(value));
      break;
    case Kind.Sfixed32:
      writeFixed32(output, int32(value));
      break;
    case Kind.Float:
      scratch.setFloat32(0, float(value), true);
      writeFixed32(output, scratch.getInt32(0, true));
      break;
    case Kind.Fixed64:
    case Kind.Sfixed64:
      splitInt64(value, kind === Kind.Sfixed64);
      writeFixed64(output);
      break;
    case Kind.Double:
      if (typeof value !== "number") throw invalidValue("a number", value);
      scratch.setFloat64(0, value, true);
      writeFixed64(output);
      break;
    default:
      writeBytes(output, value);
  }
}

function int32(value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) throw invalidValue("an integer from -2^31 to 2^31-1", value);
  return value | 0;
}

/** Returns the same bits as a signed number, which engines keep in a register. */
function uint32(value: unknown): number {
  if (typeof value !== "number" || value >>> 0 !== value) throw invalidValue("an integer from 0 to 2^32-1", value);
  return value | 0;
}

export function zigzag(value: number): number {
  return (value << 1) ^ (value >> 31);
}

/** A float rounds to 24 bits by its nature, but a finite number must not turn into infinity. */
function float(value: unknown): number {
  if (typeof value === "number" && Number.isFinite(Math.fround(value)) === Number.isFinite(value)) return value;
  throw invalidValue("a number that fits a float", value);
}

/** Checks a 64-bit integer and leaves its two halves in `scratch`. */
function splitInt64(value: unknown, signed: boolean): void {
  if (typeof value === "number") {
    if (Number.isSafeInteger(value) && (signed || value >= 0)) {
      scratch.setInt32(0, value, true);
      scratch.setInt32(4, Math.floor(value / 2 ** 32), true);
      return;
    }
  } else {
    const big = typeof value === "string" && /^-?\d{1,20}$/.test(value) ? BigInt(value) : value;
    if (typeof big === "bigint" && big === (signed ? BigInt.asIntN(64, big) : BigInt.asUintN(64, big))) {
      scratch.setBigInt64(0, big, true);
      return;
    }
  }
  throw invalidValue(
    `a bigint, safe integer or decimal string from ${signed ? "-2^63 to 2^63" : "0 to 2^64"}-1`,
    value,
  );
}

function writeSint64(output: Output, value: unknown): void {
  splitInt64(value, true);
  const low = scratch.getInt32(0, true);
  const high = scratch.getInt32(4, true);
  const sign = high >> 31;
  writeVarint64(output, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

function writeFixed32(output: Output, bits: number): void {
  const buffer = reserve(output, 4);
  const offset = output.length;
  buffer[offset] = bits;
  buffer[offset + 1] = bits >> 8;
  buffer[offset + 2] = bits >> 16;
  buffer[offset + 3] = bits >> 24;
  output.length = offset + 4;
}

/** Writes the eight bytes in `scratch`. */
function writeFixed64(output: Output): void {
  writeFixed32(output, scratch.getInt32(0, true));
  writeFixed32(output, scratch.getInt32(4, true));
}

export function writeBytes(output: Output, value: unknown): void {
  const bytes = viewOf(value);
  if (!bytes) throw invalidValue("bytes", value);
  writeVarint32(output, bytes.length);
  writeRaw(output, bytes);
}

export function writeRaw(output: Output, bytes: Uint8Array): void {
  reserve(output, bytes.length).set(bytes, output.length);
  output.length += bytes.length;
}
