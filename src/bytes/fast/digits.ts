// Integers as decimal text, with one store for every four digits. With a store for each digit, `toJson` of a map tile
// takes 1.4 times as long. Each function returns where its text ends, and may put up to three spaces after that.

/** Room for a sign, the 16 digits of a safe integer, and those spaces. */
export const MAX_INTEGER_BYTES = 20;
const GROUP = 10_000;
const MINUS = 0x2d;

export function putInteger(view: DataView, offset: number, value: number): number {
  return value >= 0 && value < GROUP ? putGroup(view, offset, value, 1) : putLongInteger(view, offset, value);
}

function putLongInteger(view: DataView, offset: number, value: number): number {
  if (value < 0) {
    view.setUint8(offset, MINUS);
    return putInteger(view, offset + 1, -value);
  }
  // The last eight digits fit in 32 bits, so a 16-digit number takes only two divisions of doubles.
  const lowCount = value < 1e8 ? 4 : 8;
  const scale = value < 1e8 ? 1e4 : 1e8;
  const high = Math.floor(value / scale);
  return putDigits(view, putInteger(view, offset, high), (value - high * scale) | 0, lowCount);
}

/** Puts a whole number below 2^31 with exactly `count` digits, which may start with zeros. */
export function putDigits(view: DataView, offset: number, value: number, count: number): number {
  const start = count > 4 ? putDigits(view, offset, (value / GROUP) | 0, count - 4) : offset;
  return putGroup(view, start, (value | 0) % GROUP, Math.min(count, 4));
}

/** Puts a number below 10,000 with at least `minCount` digits. It has no branch for a processor to mispredict. */
function putGroup(view: DataView, offset: number, value: number, minCount: number): number {
  const ones = value | 0;
  const tens = (ones / 10) | 0;
  const hundreds = (ones / 100) | 0;
  const thousands = (ones / 1000) | 0;
  // One digit in each byte: 1234 gives 0x01020304.
  const digits =
    (thousands << 24) | ((hundreds - thousands * 10) << 16) | ((tens - hundreds * 10) << 8) | (ones - tens * 10);
  const zeros = Math.clz32(digits | (1 << (minCount * 8 - 8))) >> 3;
  // A digit's code is 0x30 more than the digit. The bytes that are shifted in get only 0x20, and so are spaces.
  view.setInt32(offset, ((digits | 0x10101010) << (zeros * 8)) | 0x20202020);
  return offset + 4 - zeros;
}
