// A negative number has its top bits set, so as a varint it takes ten bytes. Zigzag, which sint32 and sint64 use,
// moves the sign to the lowest bit, so that a small number of either sign is a short varint.
//
//   value    0  -1   1  -2   2  -3   3
//   zigzag   0   1   2   3   4   5   6
//
// `n ^ -1` flips every bit of n, which gives -n - 1, and `n ^ 0` is n. So -3 doubles to -6, which flips to 5.
import { highHalf, lowHalf, type SharedBits, setSharedBits } from "./numbers.ts";

/** Doubles the number, and flips every bit if it was negative: `value >> 31` is then -1, and otherwise 0. */
export function zigzag32(value: number): number {
  return (value << 1) ^ (value >> 31);
}

/** Halves the number, and flips every bit if it was odd: `-(value & 1)` is then -1, and otherwise 0. */
export function unzigzag32(value: number): number {
  return (value >>> 1) ^ -(value & 1);
}

/** `zigzag32` on the two 32-bit halves of 64 bits. The top bit of the low half moves up into the high half. */
export function zigzag64(bits: SharedBits): SharedBits {
  const low = lowHalf(bits);
  const high = highHalf(bits);
  const flip = high >> 31;
  return setSharedBits((low << 1) ^ flip, ((high << 1) | (low >>> 31)) ^ flip);
}

/** `unzigzag32` on the two halves. The lowest bit of the high half moves down into the low half. */
export function unzigzag64(bits: SharedBits): SharedBits {
  const low = lowHalf(bits);
  const high = highHalf(bits);
  const flip = -(low & 1);
  return setSharedBits(((low >>> 1) | (high << 31)) ^ flip, (high >>> 1) ^ flip);
}
