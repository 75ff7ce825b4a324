// The values of each type at which implementations go wrong.
import { enumNamesOf } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import type { ScalarType, ScalarValue } from "../../wire/scalar-types.ts";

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
        ["a NUL character", "a\0b"],
        ["a leading byte-order mark", "\ufeffa"],
        ["a length of 127", "x".repeat(127)],
        ["a length of 128", "x".repeat(128)],
        ["a length of 128 in 64 characters", "é".repeat(64)],
      ];
    case "bytes":
      return [
        ["no bytes", new Uint8Array(0)],
        ["bytes that are not UTF-8", Uint8Array.of(0, 0x80, 0xff)],
        ["a length of 127", new Uint8Array(127).fill(0x78)],
        ["a length of 128", new Uint8Array(128).fill(0x78)],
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
