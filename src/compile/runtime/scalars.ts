// The rows of `readScalar` and `writeScalar` as functions, so that a bundle has only those that its types use.
import type { Output } from "../../bytes/output.ts";
import * as fixed from "../../wire/fixed.ts";
import { doubleBits, floatBits, int32Bits, int64Bits, setSharedBits, uint32Bits } from "../../wire/numbers.ts";
import { isNonZero, writeInt32 as writeSignedVarint } from "../../wire/scalars.ts";
import { readVarint32, readVarint64, writeVarint32, writeVarint64 } from "../../wire/varint.ts";
import { unzigzag32, unzigzag64, zigzag32, zigzag64 } from "../../wire/zigzag.ts";
import type { Reading, Writing } from "./types.ts";

/** Reads one `int32`. */
export function readInt32(input: Reading): number {
  return readVarint32(input);
}

/** Reads one `uint32`. */
export function readUint32(input: Reading): number {
  return readVarint32(input) >>> 0;
}

/** Reads one `sint32`. */
export function readSint32(input: Reading): number {
  return unzigzag32(readVarint32(input));
}

/** Reads one `bool`. */
export function readBool(input: Reading): boolean {
  return isNonZero(readVarint64(input));
}

/** Reads one `int64`. */
export function readInt64(input: Reading): bigint {
  return readVarint64(input).getBigInt64(0, true);
}

/** Reads one `uint64`. */
export function readUint64(input: Reading): bigint {
  return readVarint64(input).getBigUint64(0, true);
}

/** Reads one `sint64`. */
export function readSint64(input: Reading): bigint {
  return unzigzag64(readVarint64(input)).getBigInt64(0, true);
}

/** Reads one `fixed32`. */
export function readFixed32(input: Reading): number {
  return fixed.readFixed32(input) >>> 0;
}

/** Reads one `sfixed32`. */
export function readSfixed32(input: Reading): number {
  return fixed.readFixed32(input);
}

/** Reads one `float`. */
export function readFloat(input: Reading): number {
  return setSharedBits(fixed.readFixed32(input), 0).getFloat32(0, true);
}

/** Reads one `fixed64`. */
export function readFixed64(input: Reading): bigint {
  return fixed.readFixed64(input).getBigUint64(0, true);
}

/** Reads one `sfixed64`. */
export function readSfixed64(input: Reading): bigint {
  return fixed.readFixed64(input).getBigInt64(0, true);
}

/** Reads one `double`. */
export function readDouble(input: Reading): number {
  return fixed.readFixed64(input).getFloat64(0, true);
}

/** Checks and writes one `int32`. */
export function writeInt32(output: Output, value: unknown): void {
  writeSignedVarint(output, int32Bits(value));
}

/** Checks and writes one `uint32`. */
export function writeUint32(output: Output, value: unknown): void {
  writeVarint32(output, uint32Bits(value));
}

/** Checks and writes one `sint32`. */
export function writeSint32(output: Output, value: unknown): void {
  writeVarint32(output, zigzag32(int32Bits(value)));
}

/** Checks and writes one `int64`. */
export function writeInt64(output: Output, value: unknown): void {
  writeVarint64(output, int64Bits(value, true));
}

/** Checks and writes one `uint64`. */
export function writeUint64(output: Output, value: unknown): void {
  writeVarint64(output, int64Bits(value, false));
}

/** Checks and writes one `sint64`. */
export function writeSint64(output: Output, value: unknown): void {
  writeVarint64(output, zigzag64(int64Bits(value, true)));
}

/** Checks and writes one `fixed32`. */
export function writeFixed32(output: Output, value: unknown): void {
  fixed.writeFixed32(output, uint32Bits(value));
}

/** Checks and writes one `sfixed32`. */
export function writeSfixed32(output: Output, value: unknown): void {
  fixed.writeFixed32(output, int32Bits(value));
}

/** Checks and writes one `float`. */
export function writeFloat(output: Writing, value: unknown): void {
  fixed.writeFixed32(output, floatBits(withOneNaN(output, value)));
}

/** Checks and writes one `fixed64`. */
export function writeFixed64(output: Output, value: unknown): void {
  fixed.writeFixed64(output, int64Bits(value, false));
}

/** Checks and writes one `sfixed64`. */
export function writeSfixed64(output: Output, value: unknown): void {
  fixed.writeFixed64(output, int64Bits(value, true));
}

/** Checks and writes one `double`. */
export function writeDouble(output: Writing, value: unknown): void {
  fixed.writeFixed64(output, doubleBits(withOneNaN(output, value)));
}

/** A NaN that was decoded or computed may have any of many bit patterns. */
function withOneNaN({ deterministic }: Writing, value: unknown): unknown {
  return deterministic && Number.isNaN(value) ? Number.NaN : value;
}
