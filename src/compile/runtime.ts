// Generated code can use what this file exports, and nothing else.
import { type Output, reserve } from "../bytes/output.ts";
import type { Bytes } from "../bytes/view.ts";

export { closeUnknown, keepKnownNumbers, keepUnknown } from "../codec/decode.ts";
export {
  checkKeyIsNew,
  checkUnknownInGroup,
  entriesOf,
  isZeroFrom,
  plainCopy,
  toScalar,
  writeRun,
  writeUnknown,
} from "../codec/encode.ts";
export { fitsEnum } from "../codec/plan.ts";
export { encodeShort } from "../wire/fast/short-utf8.ts";
export { viewAt } from "../wire/fast/source-cache.ts";
export { readFixed64, writeFixed64 } from "../wire/fixed.ts";
export { readValueEnd, widenLength, writeBytes } from "../wire/length.ts";
export { appendAll } from "../wire/limits.ts";
export { doubleBits, int64Bits } from "../wire/numbers.ts";
export { checkList, readPacked, writePacked } from "../wire/packed.ts";
export { readScalar, writeScalar } from "../wire/scalars.ts";
export { skipValue } from "../wire/skip.ts";
export { stringAt, writeString } from "../wire/string.ts";
export { nextTag, readTag } from "../wire/tag.ts";
export { putVarint32, readVarint32, readVarint64, writeVarint64 } from "../wire/varint.ts";
export { unzigzag32 } from "../wire/zigzag.ts";

/** Generated code builds no errors. It throws this, and the table engine then runs again to find the precise one. */
export const WRONG_INPUT = "wrong input";

/** `reserve`, for code that keeps the output's length in a local. */
export function reserveAt(output: Output, length: number, size: number): Bytes {
  output.length = length;
  return reserve(output, size);
}
