// All that generated code can call.
import { type Output, reserve } from "../bytes/output.ts";
import type { Bytes } from "../bytes/view.ts";
import { closeUnknown, keepKnownNumbers, keepUnknown } from "../codec/decode.ts";
import { checkKeyIsNew, entriesOf, isZeroFrom, plainCopy, toScalar, writeRun, writeUnknown } from "../codec/encode.ts";
import { fitsEnum } from "../codec/plan.ts";
import { encodeShort } from "../wire/fast/short-utf8.ts";
import { readFixed64, writeFixed64 } from "../wire/fixed.ts";
import { viewAt } from "../wire/input.ts";
import { readValueEnd, widenLength, writeBytes } from "../wire/length.ts";
import { doubleBits, int64Bits } from "../wire/numbers.ts";
import { checkList, readPacked, writePacked } from "../wire/packed.ts";
import { readScalar, writeScalar } from "../wire/scalars.ts";
import { skipValue } from "../wire/skip.ts";
import { stringAt, writeString } from "../wire/string.ts";
import { nextTag, readTag } from "../wire/tag.ts";
import { putVarint32, readVarint32, readVarint64, writeVarint64 } from "../wire/varint.ts";
import { unzigzag32 } from "../wire/zigzag.ts";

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
  closeUnknown,
  doubleBits,
  encodeShort,
  entriesOf,
  fitsEnum,
  int64Bits,
  isZeroFrom,
  keepKnownNumbers,
  keepUnknown,
  nextTag,
  plainCopy,
  putVarint32,
  readFixed64,
  readPacked,
  readScalar,
  readTag,
  readValueEnd,
  readVarint32,
  readVarint64,
  reserveAt,
  skipValue,
  stringAt,
  toScalar,
  unzigzag32,
  viewAt,
  widenLength,
  writeBytes,
  writeFixed64,
  writePacked,
  writeRun,
  writeScalar,
  writeString,
  writeUnknown,
  writeVarint64,
};
