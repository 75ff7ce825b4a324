import { finishOutput, invalidValue, takeBuffer } from "../bytes/output.ts";
import { type ByteInput, type Bytes, toBytes } from "../bytes/view.ts";
import { readVarint64 } from "./read-varint.ts";
import { type Int64Input, Kind } from "./scalars.ts";
import { writeScalar } from "./write-value.ts";

/**
 * One varint, from -2^63 to 2^64-1. A negative number is written as int64 writes it, in ten bytes.
 * @example encodeVarint(150) // 96 01
 */
export function encodeVarint(value: Int64Input): Bytes {
  const output = { buffer: takeBuffer(), length: 0 };
  writeScalar(output, Number(value) < 0 ? Kind.Int64 : Kind.Uint64, value);
  return finishOutput(output);
}

/**
 * The varint at `offset`, unsigned, and how many bytes it takes.
 * @example decodeVarint(fromHex("9601")) // { value: 150n, length: 2 }
 */
export function decodeVarint(bytes: ByteInput, offset = 0): { value: bigint; length: number } {
  if (!Number.isInteger(offset) || offset < 0) throw invalidValue("an offset of 0 or more", offset);
  const source = toBytes(bytes);
  const input = { source, offset, end: source.length };
  const value = readVarint64(input).getBigUint64(0, true);
  return { value, length: input.offset - offset };
}
