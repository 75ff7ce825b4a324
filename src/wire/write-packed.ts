import { invalidValue, type Output, reserve } from "../bytes/output.ts";
import { within } from "./error.ts";
import { Kind } from "./scalars.ts";
import { writeScalar, zigzag } from "./write-value.ts";
import { beginLength, endLength, putVarint32 } from "./write-varint.ts";

/** Takes an array or a typed array, and nothing that only has a length, such as a string. */
export function checkList(values: unknown): ArrayLike<unknown> {
  if (Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values)) return values as ArrayLike<unknown>;
  throw invalidValue("an array", values);
}

/** Writes a packed run, without its tag. */
export function writePacked(output: Output, kind: Kind, values: ArrayLike<unknown>): void {
  const start = beginLength(output);
  let index = kind <= Kind.Sint32 ? writeVarints32(output, kind === Kind.Sint32, values) : 0;
  try {
    for (; index < values.length; index++) writeScalar(output, kind, values[index]);
  } catch (error) {
    throw within(`[${index}]`, error);
  }
  endLength(output, start);
}

/**
 * The commonest runs get a loop of their own, which checks for room once and keeps the offset in a local.
 * It returns how many values it wrote, and leaves the rest, from the first rare or wrong one, to `writeScalar`.
 */
function writeVarints32(output: Output, zigzagged: boolean, values: ArrayLike<unknown>): number {
  const count = values.length;
  const buffer = reserve(output, count * 5);
  let offset = output.length;
  let index = 0;
  for (; index < count; index++) {
    const value = values[index];
    if (typeof value !== "number" || (value | 0) !== value) break;
    const bits = zigzagged ? zigzag(value) : value | 0;
    if (bits >>> 7 === 0) {
      buffer[offset++] = bits;
    } else if (bits >>> 14 === 0) {
      buffer[offset++] = bits | 0x80;
      buffer[offset++] = bits >> 7;
    } else if (zigzagged || bits > 0) {
      offset = putVarint32(buffer, offset, bits);
    } else {
      break;
    }
  }
  output.length = offset;
  return index;
}
