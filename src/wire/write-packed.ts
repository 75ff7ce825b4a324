import { within } from "./error.ts";
import { invalidValue, type Output, reserve } from "./output.ts";
import { Kind } from "./scalars.ts";
import { int32, uint32, writeScalar, zigzag } from "./write-value.ts";
import { beginLength, endLength, putVarint32 } from "./write-varint.ts";

/** Takes an array or a typed array, and nothing that only has a length, such as a string. */
export function checkList(values: unknown): ArrayLike<unknown> {
  if (Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values)) return values as ArrayLike<unknown>;
  throw invalidValue("an array", values);
}

/** Writes a packed run, without its tag. */
export function writePacked(output: Output, kind: Kind, values: ArrayLike<unknown>): void {
  const start = beginLength(output);
  let index = 0;
  try {
    if (kind === Kind.Uint32 || kind === Kind.Sint32) {
      // The commonest runs check for room once and keep the offset in a local.
      const buffer = reserve(output, values.length * 5);
      let offset = start;
      for (; index < values.length; index++) {
        const value = values[index];
        offset = putVarint32(buffer, offset, kind === Kind.Uint32 ? uint32(value) : zigzag(int32(value)));
      }
      output.length = offset;
    } else {
      for (; index < values.length; index++) writeScalar(output, kind, values[index]);
    }
  } catch (error) {
    throw within(`[${index}]`, error);
  }
  endLength(output, start);
}
