import type { Tokens } from "../../syntax/tokens.ts";
import { I32, I64, VARINT } from "../../wire/tag.ts";
import { finiteFloatOf, floatOf, integerOf, type WireNumber } from "./wire-number.ts";

const INTEGER = /^(-?(?:0x[\da-fA-F]+|\d+))(z|i32|i64)?$/;
const FLOAT = /^(-?\d+\.\d+(?:[eE][+-]?\d+)?)(i32|i64)?$/;
const HEX_FLOAT = /^(-?)0x([\da-fA-F]{1,100})\.([\da-fA-F]{1,100})(?:[pP]([+-]?\d+))?(i32|i64)?$/;
const FIXED_SUFFIXES: Record<string, number> = { i32: I32, i64: I64 };

/** The number that a word of Protoscope stands for, or undefined if it is none. */
export function protoscopeNumber(tokens: Tokens, word: string): WireNumber | undefined {
  const integer = INTEGER.exec(word);
  if (integer) {
    const [, digits, suffix] = integer;
    const value = integerOf(tokens, digits, FIXED_SUFFIXES[suffix] ?? VARINT);
    if (suffix !== "z") return value;
    if (value.bits >= 2n ** 63n) throw tokens.expected("an integer below 2^63 for zigzag");
    return { wireType: VARINT, bits: (value.bits << 1n) ^ (value.bits >> 63n) };
  }
  if (word === "true" || word === "false") return { wireType: VARINT, bits: BigInt(word === "true") };
  const infinity = /^(-?)inf(32|64)$/.exec(word);
  if (infinity) return floatOf(Number(`${infinity[1]}Infinity`), infinity[2] === "32" ? I32 : I64);
  const float = FLOAT.exec(word) ?? HEX_FLOAT.exec(word);
  if (!float) return undefined;
  const value = word.includes("x") ? hexFloat(float) : Number(float[1]);
  return finiteFloatOf(tokens, value, word.endsWith("i32") ? I32 : I64);
}

function hexFloat([, sign, whole, fraction, exponent = "0"]: RegExpExecArray): number {
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, as 2^power may be out of range when the product is not.
  const half = Math.trunc(power / 2);
  const digits = Number(`0x${whole}${fraction}`);
  return (sign ? -1 : 1) * (digits && digits * 2 ** half * 2 ** (power - half));
}
