// Scalars as protoc prints them.
import { utf8Encoder } from "../../bytes/utf8.ts";
import { enumNameOf, isEnumeration } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import { escapeBytes } from "../../syntax/escapes.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";

const SMALLEST_NORMAL_FLOAT = 2 ** -126;

export function scalarText(type: ScalarType | Enumeration, value: unknown): string {
  if (isEnumeration(type)) return enumNameOf(type, value) ?? `${value}`;
  if (type === "string") return `"${escapeBytes(utf8Encoder.encode(value as string))}"`;
  if (type === "bytes") return `"${escapeBytes(value as Uint8Array)}"`;
  return type === "float" || type === "double" ? floatText(type, value as number) : `${value}`;
}

/** protoc tries the digits that the type always holds, and if they do not read back, those that it may need. */
function floatText(type: "float" | "double", value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(type, -value)}`;
  if (value === 0) return "0";
  if (value === Number.POSITIVE_INFINITY) return "inf";
  const short = withDigits(value, type === "float" ? 6 : 15);
  const readsBack =
    type === "float" ? Math.fround(Number(short)) === value && value >= SMALLEST_NORMAL_FLOAT : Number(short) === value;
  return readsBack ? short : withDigits(value, type === "float" ? 9 : 17);
}

/** C's "%.*g" for a positive number. */
function withDigits(value: number, count: number): string {
  // C rounds an exact tie to the even digit, where JavaScript rounds it up.
  const tie = /^(\d\.\d*[02468])50*(e.*)$/.exec(value.toExponential(100));
  const [mantissa, power] = (tie?.[1].length === count + 1 ? tie[1] + tie[2] : value.toExponential(count - 1)).split(
    "e",
  );
  const exponent = Number(power);
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const pointAfter = (place: number): string =>
    digits.length > place ? `${digits.slice(0, place)}.${digits.slice(place)}` : digits.padEnd(place, "0");
  if (exponent < -4 || exponent >= count) return `${pointAfter(1)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : pointAfter(exponent + 1);
}
