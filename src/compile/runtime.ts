// All that generated code can call. Each is the table engine's own function, so the two engines cannot drift apart.
import { type Output, reserve } from "../bytes/output.ts";
import type { Bytes } from "../bytes/view.ts";
import { keepKnownNumbers, keepUnknown } from "../codec/decode.ts";
import { checkKeyIsNew, entriesOf, isZeroFrom, plainCopy, toScalar, writeRun, writeUnknown } from "../codec/encode.ts";
import { fitsEnum } from "../codec/plan.ts";
import { readBytes, readValueEnd, widenLength, writeBytes } from "../wire/length.ts";
import { checkList, readPacked } from "../wire/packed.ts";
import { readScalar, writeScalar } from "../wire/scalars.ts";
import { skipValue } from "../wire/skip.ts";
import { copyAscii, readString, writeString } from "../wire/string.ts";
import { nextTag, readTag } from "../wire/tag.ts";
import { putVarint32, readVarint32 } from "../wire/varint.ts";

/** Generated code builds no errors. It throws this, and the table engine then runs again to find the precise one. */
const WRONG_INPUT = "wrong input";

/** `reserve`, for code that keeps the output's length in a local. */
function reserveAt(output: Output, length: number, size: number): Bytes {
  output.length = length;
  return reserve(output, size);
}

export const RUNTIME = {
  WRONG_INPUT,
  checkKeyIsNew,
  checkList,
  entriesOf,
  toScalar,
  copyAscii,
  fitsEnum,
  isZeroFrom,
  keepKnownNumbers,
  keepUnknown,
  nextTag,
  plainCopy,
  putVarint32,
  readBytes,
  readPacked,
  readScalar,
  readString,
  readTag,
  readValueEnd,
  readVarint32,
  reserveAt,
  skipValue,
  widenLength,
  writeBytes,
  writeRun,
  writeScalar,
  writeString,
  writeUnknown,
};
