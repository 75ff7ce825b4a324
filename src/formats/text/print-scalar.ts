// Prints scalars in text format, exactly as protoc does.

import type { TextBuffer } from "../../bytes/text-buffer.ts";
import { encodeUtf8, putUtf8 } from "../../bytes/utf8.ts";
import { enumNameOf } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import { escapeBytes, writeEscaped } from "../../syntax/escapes.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { tryWriteProtocFloat } from "../fast/floats.ts";

/** Other strings are copied as they are. Without that, the text of descriptors takes 1.3 times as long. */
const NEEDS_ESCAPE = /[^ -~]|["'\\]/;
/** 2^-126. Below it, protoc always prints nine digits. */
const SMALLEST_NORMAL_FLOAT = 1.1754943508222875e-38;

const scratch = /* @__PURE__ */ new Uint8Array(4096);

export function scalarText(type: ScalarType | Enumeration, value: unknown): string {
  if (typeof type !== "string") return enumNameOf(type, value) ?? `${value}`;
  if (type === "string") return `"${escapeBytes(encodeUtf8(value as string))}"`;
  if (type === "bytes") return `"${escapeBytes(value as Uint8Array)}"`;
  return type === "float" || type === "double" ? floatText(type, value as number) : `${value}`;
}

/** Writes the same text as `scalarText`, without making a string of it for the commonest types. */
export function writeScalar(text: TextBuffer, type: ScalarType | Enumeration, value: unknown): void {
  if (type === "string" || type === "bytes") {
    text.writeCharacter('"');
    if (typeof value === "string" && !NEEDS_ESCAPE.test(value)) {
      text.write(value);
    } else {
      const bytes = typeof value === "string" ? utf8Of(value) : (value as Uint8Array);
      writeEscaped(text, bytes, 0, bytes.length);
    }
    text.writeCharacter('"');
  } else if (type === "float") {
    if (!tryWriteProtocFloat(text, value as number)) text.write(floatText(type, value as number));
  } else if (typeof value === "number" && typeof type === "string" && type !== "double") {
    text.writeNumber(value);
  } else {
    text.write(scalarText(type, value));
  }
}

/** A short result is valid only until the next call. With a new array for each, text takes up to 1.4 times as long. */
function utf8Of(text: string): Uint8Array {
  if (text.length * 3 > scratch.length) return encodeUtf8(text);
  return scratch.subarray(0, putUtf8(text, scratch));
}

/** protoc prints 6 digits of a float or 15 of a double. If those do not read back exactly, it prints 9 or 17. */
function floatText(type: "float" | "double", value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(type, -value)}`;
  if (value === 0) return "0";
  if (value === Number.POSITIVE_INFINITY) return "inf";
  // JavaScript prints a double as C does if it needs no exponent and has at most 15 digits.
  if (type === "double" && value >= 1e-4 && value < 1e15 && `${value}`.length <= 16) return `${value}`;
  const short = withDigits(value, type === "float" ? 6 : 15);
  const readsBack =
    type === "float" ? Math.fround(Number(short)) === value && value >= SMALLEST_NORMAL_FLOAT : Number(short) === value;
  return readsBack ? short : withDigits(value, type === "float" ? 9 : 17);
}

/** C's "%.*g" for a positive number. */
function withDigits(value: number, count: number): string {
  // C rounds an exact tie to the even digit, where JavaScript rounds it up. A tie has exactly `count + 1` digits, and
  // each binary place adds at least 0.7 of a digit, so a number with many binary places cannot be one.
  const mayTie = Number.isInteger(value * (2 << Math.ceil(count * 1.5)));
  const tie = mayTie ? /^(\d\.\d*[02468])50*(e.*)$/.exec(value.toExponential(100)) : null;
  const rounded = tie?.[1].length === count + 1 ? tie[1] + tie[2] : value.toExponential(count - 1);
  const [mantissa, power] = rounded.split("e");
  const exponent = Number(power);
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const pointAfter = (place: number): string =>
    digits.length > place ? `${digits.slice(0, place)}.${digits.slice(place)}` : digits.padEnd(place, "0");
  if (exponent < -4 || exponent >= count) return `${pointAfter(1)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : pointAfter(exponent + 1);
}
