// The values of each type at which implementations go wrong.
import { enumNamesOf } from "../../../codec/reflect.ts";
import type { Enumeration } from "../../../codec/types.ts";
import { integerAs, rangeOf } from "../../../formats/scalars.ts";
import type { ScalarType, ScalarValue } from "../../../wire/scalar-types.ts";

export type Boundary = [name: string, value: ScalarValue];

const MAX_ENUM_VALUES = 8;

/** The first is the type's zero, and the second an ordinary value. A closed enum may have only one. */
export function boundariesOf(type: ScalarType | Enumeration): Boundary[] {
  if (typeof type !== "string") return enumBoundaries(type);
  switch (type) {
    case "bool":
      return [false, true].map((value) => [`${value}`, value]);
    case "string":
      return [
        ["an empty string", ""],
        ["one letter", "a"],
        ["characters of two and three bytes", "é€"],
        ["an astral character", "\u{1f600}"],
        ["the characters at each boundary of UTF-8", "\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\u{10000}\u{10ffff}"],
        ["the replacement character", "\ufffd"],
        ["spaces, quotes and a backslash", ' "a" \\ '],
        ["a NUL character", "a\0b"],
        ["a leading byte-order mark", "\ufeffa"],
        ["a length of 128 in 64 characters", "é".repeat(64)],
      ];
    case "bytes":
      return [
        ["no bytes", new Uint8Array(0)],
        ["bytes that are not UTF-8", Uint8Array.of(0, 0x80, 0xff)],
        ["one zero byte", Uint8Array.of(0)],
        ["bytes that end in zeros", Uint8Array.of(0xfb, 0xff, 0, 0)],
      ];
    case "float":
      return floatBoundaries(2 ** -149, (2 - 2 ** -23) * 2 ** 127);
    case "double":
      return floatBoundaries(Number.MIN_VALUE, Number.MAX_VALUE);
    default:
      return integerBoundaries(type);
  }
}

/** The lowest positive number that the enum has no name for. */
export function unnamedNumberOf(type: Enumeration): number {
  let number = 1;
  while (enumNamesOf(type).has(number)) number++;
  return number;
}

function enumBoundaries(type: Enumeration): Boundary[] {
  const names = enumNamesOf(type) as Map<number, string>;
  const numbers = [...names.keys()];
  const sorted = numbers.toSorted((a, b) => a - b);
  const chosen = new Set([...numbers.slice(0, MAX_ENUM_VALUES), ...sorted.slice(0, 1), ...sorted.slice(-1)]);
  const named = [...chosen].map((number): Boundary => [`${names.get(number)} (${number})`, number]);
  return type.closed ? named : [...named, ["a number with no name", unnamedNumberOf(type)]];
}

function floatBoundaries(smallest: number, largest: number): Boundary[] {
  return [
    ["0", 0],
    ["1.5", 1.5],
    ["-0", -0],
    ["-0.1", -0.1],
    ["the smallest positive value", smallest],
    ["the largest finite value", largest],
    ["Infinity", Number.POSITIVE_INFINITY],
    ["-Infinity", Number.NEGATIVE_INFINITY],
    ["NaN", Number.NaN],
  ];
}

function integerBoundaries(type: ScalarType): Boundary[] {
  const is64 = type.endsWith("64");
  const isSigned = /^[is]/.test(type);
  const bits = (is64 ? 64n : 32n) - (isSigned ? 1n : 0n);
  const small = [0n, 1n];
  if (isSigned) small.push(-1n);
  // Where a varint grows from one byte to two.
  if (type.startsWith("sint")) small.push(63n, 64n, -64n, -65n);
  else if (!type.includes("fixed")) small.push(127n, 128n);
  const all = small.map((value): [string, bigint] => [`${value}`, value]);
  if (is64) all.push(["2^32", 2n ** 32n], ["2^53 + 1", 2n ** 53n + 1n]);
  if (is64 && isSigned) all.push(["-(2^53 + 1)", -(2n ** 53n) - 1n]);
  all.push([`the maximum, 2^${bits} - 1`, 2n ** bits - 1n]);
  if (isSigned) all.push([`the minimum, -2^${bits}`, -(2n ** bits)]);
  return all.map(([name, value]) => [name, is64 ? value : Number(value)]);
}

/** Further integers: both sides of each width of a varint and of a C type, and the ends of a range of `bits` bits. */
export function widthsOf(type: ScalarType | Enumeration, bits?: number): Boundary[] {
  if (typeof type !== "string") {
    if (type.closed) return [];
    const unnamed = [-1, 300, 2 ** 31 - 1, -(2 ** 31)].filter((number) => !enumNamesOf(type).has(number));
    return unnamed.map((number) => [`${number}, which has no name`, number]);
  }
  if (!/int|fixed/.test(type)) return [];
  const isZigzag = type.startsWith("sint");
  const named = new Map<bigint, string>();
  for (const power of type.includes("fixed") ? [] : [14n, 21n, 28n, 35n, 42n, 49n, 56n, 63n]) {
    if (isZigzag) named.set(-(2n ** (power - 1n)), `-2^${power - 1n}`).set(2n ** (power - 1n), `2^${power - 1n}`);
    else named.set(2n ** power - 1n, `2^${power} - 1`).set(2n ** power, `2^${power}`);
  }
  for (const power of [8n, 16n, 31n]) named.set(2n ** power, `2^${power}`);
  named.set(2n ** 32n - 1n, "2^32 - 1").set(-(2n ** 31n) - 1n, "-2^31 - 1");
  named.set(type.endsWith("64") ? 0x0123456789abcdefn : 0x01234567n, "a number whose bytes all differ");
  for (const end of bits ? narrowRangeOf(type, bits) : []) named.set(end, `${end}, the limit`);

  const [min, max] = rangeOf(type);
  const basic = new Set(integerBoundaries(type).map(([, value]) => BigInt(value as number)));
  return [...named]
    .filter(([value]) => value >= min && value <= max && !basic.has(value))
    .map(([value, name]) => [name, integerAs(type, value)]);
}

/** The range of an integer type that is kept in this many bits. */
export function narrowRangeOf(type: ScalarType, bits: number): [min: bigint, max: bigint] {
  const count = 2n ** BigInt(bits);
  return type.startsWith("u") ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}
