// The generated code for one scalar value, in each direction. The commonest values are handled in place, and the rest
// by the wire's functions. For the common 64-bit kinds, the code has their row of `readScalar` or `writeScalar`
// without its `switch`.

import type { Slot } from "../codec/plan.ts";
import { SHORT_TO_ENCODE } from "../wire/fast/short-utf8.ts";
import { Kind } from "../wire/scalar-types.ts";

/** A fast path for `fitsEnum`: true if `number` is from 0 to 31, and the slot's closed enum has it. */
export function isSmallKnownNumberOf({ closedEnumBits }: Slot, number: string): string {
  return `(${number} & 31) === ${number} && ((${closedEnumBits} >> ${number}) & 1) === 1`;
}

// Reading

/** Sets `value` by a call to one of the wire's functions, which keep the offset in `input`. */
export function readWith(call: string): string {
  return `
    input.offset = offset;
    value = ${call};
    offset = input.offset;`;
}

/** Reads a length, and sets `valueEnd`. */
export const READ_VALUE_END = `
  valueEnd = source[offset++];
  if (valueEnd < 0x80) {
    valueEnd += offset;
  } else {
    input.offset = offset - 1;
    valueEnd = readValueEnd(input);
    offset = input.offset;
  }
  if (valueEnd > end) throw WRONG_INPUT;`;

/** Reads what follows a tag into `value`. */
export function readScalarOf({ kind, lenientUtf8 }: Slot): string {
  const anyValue = `readScalar(input, ${kind})`;
  switch (kind) {
    case Kind.Int32:
      return oneByteOr("byte", "readVarint32(input)");
    case Kind.Uint32:
      return oneByteOr("byte", "readVarint32(input) >>> 0");
    case Kind.Sint32:
      return oneByteOr("unzigzag32(byte)", "unzigzag32(readVarint32(input))");
    case Kind.Bool:
      return oneByteOr("byte !== 0", anyValue);
    case Kind.Int64:
      return readWith("readVarint64(input).getBigInt64(0, true)");
    case Kind.Uint64:
      return readWith("readVarint64(input).getBigUint64(0, true)");
    case Kind.Fixed64:
      return readWith("readFixed64(input).getBigUint64(0, true)");
    case Kind.Double:
      return readWith("readFixed64(input).getFloat64(0, true)");
    case Kind.String:
      return afterReadingLength(`stringAt(input, offset, valueEnd, ${lenientUtf8})`);
    case Kind.Bytes:
      return afterReadingLength("viewAt(input, offset, valueEnd)");
    default:
      return readWith(anyValue);
  }
}

function oneByteOr(fromByte: string, call: string): string {
  return `
    byte = source[offset];
    if (byte < 0x80) {
      value = ${fromByte};
      offset++;
    } else {
      ${readWith(call)}
    }`;
}

/** Reads a length, and sets `value` by a call that is given the bytes' place. */
export function afterReadingLength(call: string): string {
  return `
    ${READ_VALUE_END}
    value = ${call};
    offset = valueEnd;`;
}

// Writing

/** Enough for a tag, a length and a short string, which is the most that is written without reserving again. */
export const ROOM = 6 + 3 * SHORT_TO_ENCODE;

/** Calls one of the wire's functions, which keep the length in `output`. */
export function writeWith(call: string): string {
  return `
    output.length = at;
    ${call}
    at = output.length;
    buffer = output.buffer;`;
}

/** Writes `value` after its tag. For a string, `shortEnd` is left negative unless `encodeShort` took it. */
export function writeScalarOf({ kind }: Slot): string {
  const anyValue = writeWith(`writeScalar(output, ${kind}, value);`);
  switch (kind) {
    case Kind.Int32:
    case Kind.Uint32:
      return `
        if (typeof value !== "number" || (value & 0x7fffffff) !== value) {
          ${anyValue}
        } else if (value < 0x80) {
          buffer[at++] = value | 0;
        } else {
          at = putVarint32(buffer, at, value | 0);
        }`;
    case Kind.Bool:
      return `
        if (typeof value !== "boolean") throw WRONG_INPUT;
        buffer[at++] = value ? 1 : 0;`;
    case Kind.Int64:
    case Kind.Uint64:
      return writeWith(`writeVarint64(output, int64Bits(value, ${kind === Kind.Int64}));`);
    case Kind.Fixed64:
      return writeWith("writeFixed64(output, int64Bits(value, false));");
    case Kind.Double:
      return writeWith("writeFixed64(output, doubleBits(value));");
    case Kind.String:
      return `
        if (typeof value !== "string") throw WRONG_INPUT;
        shortEnd = encodeShort(value, buffer, at + 1);
        if (shortEnd >= 0) {
          buffer[at] = shortEnd - at - 1;
          at = shortEnd;
        } else {
          ${writeWith("writeString(output, value);")}
        }`;
    case Kind.Bytes:
      return writeWith("writeBytes(output, value);");
    default:
      return anyValue;
  }
}
