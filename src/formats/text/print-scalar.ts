// Scalars as protoc prints them.

import type { TextBuffer } from "../../bytes/text-buffer.ts";
import { utf8Encoder } from "../../bytes/utf8.ts";
import { enumNameOf } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import { escapeBytes, writeEscaped } from "../../syntax/escapes.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { sixDigitScale, writeDecimal } from "../scalars.ts";

const NEEDS_ESCAPE = /[^ -~]|["'\\]/;
const SMALLEST_NORMAL_FLOAT = 2 ** -126;

const scratch = /* @__PURE__ */ new Uint8Array(4096);

export function scalarText(type: ScalarType | Enumeration, value: unknown): string {
  if (typeof type !== "string") return enumNameOf(type, value) ?? `${value}`;
  if (type === "string") return `"${escapeBytes(utf8Encoder.encode(value as string))}"`;
  if (type === "bytes") return `"${escapeBytes(value as Uint8Array)}"`;
  return type === "float" || type === "double" ? floatText(type, value as number) : `${value}`;
}

/** Writes what `scalarText` gives. The commonest values go straight into the buffer. */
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
    writeFloat(text, value as number);
  } else if (typeof value === "number" && typeof type === "string" && type !== "double") {
    text.writeNumber(value);
  } else {
    text.write(scalarText(type, value));
  }
}

/** The next call overwrites a short result, which spares each string a buffer of its own. */
function utf8Of(text: string): Uint8Array {
  if (text.length * 3 > scratch.length) return utf8Encoder.encode(text);
  return scratch.subarray(0, utf8Encoder.encodeInto(text, scratch).written);
}

/** protoc tries the digits that the type always holds, and if they do not read back, those that it may need. */
function floatText(type: "float" | "double", value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(type, -value)}`;
  if (value === 0) return "0";
  if (value === Number.POSITIVE_INFINITY) return "inf";
  const plain = type === "double" && plainDoubleText(value);
  if (plain) return plain;
  const short = withDigits(value, type === "float" ? 6 : 15);
  const readsBack =
    type === "float" ? Math.fround(Number(short)) === value && value >= SMALLEST_NORMAL_FLOAT : Number(short) === value;
  return readsBack ? short : withDigits(value, type === "float" ? 9 : 17);
}

/** The floats that have no exponent are rounded by arithmetic. */
function writeFloat(text: TextBuffer, value: number): void {
  const size = Math.abs(value);
  const scale = sixDigitScale(size);
  if (scale === 0) {
    text.write(floatText("float", value));
    return;
  }
  if (value < 0) text.writeCharacter("-");
  const sixDigits = Math.round(size * scale);
  if (Math.fround(sixDigits / scale) === size) {
    writeDecimal(text, sixDigits, scale);
    return;
  }
  const scaled = size * scale * 1000;
  const nineDigits = Math.round(scaled);
  const isTie = nineDigits - scaled === 0.5;
  writeDecimal(text, isTie ? nineDigits - (nineDigits % 2) : nineDigits, scale * 1000);
}

/** A fast path for the doubles that have no exponent and at most 15 digits, which JavaScript prints as C does. */
function plainDoubleText(value: number): string | undefined {
  const text = `${value}`;
  return value >= 1e-4 && value < 1e15 && text.length <= 16 ? text : undefined;
}

/** C's "%.*g" for a positive number. */
function withDigits(value: number, count: number): string {
  // C rounds an exact tie to the even digit, where JavaScript rounds it up. A tie has just one more digit, and each
  // binary place adds 0.7 of a digit, so most numbers have too many places to be one.
  const mayTie = Number.isInteger(value * (2 << Math.ceil(count * 1.5)));
  const tie = mayTie ? /^(\d\.\d*[02468])50*(e.*)$/.exec(value.toExponential(100)) : null;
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
