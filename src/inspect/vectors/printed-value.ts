// Compares a value with the text that a testee printed for it, usually with C's printf.

import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8Leniently, encodeUtf8 } from "../../bytes/utf8.ts";
import { concatBytes } from "../../bytes/view.ts";
import { isEnumeration } from "../../codec/reflect.ts";
import type { FieldInfo } from "../../codec/types.ts";

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
/** The precision of %g. It drops trailing zeros, so fewer digits do not mean less precision. */
const MIN_DIGITS = 6;

export function isPrintedAs(type: FieldInfo["type"], value: unknown, text: string): boolean {
  if (type === "string") return unquote(text) === value;
  if (type === "bytes") return unquote(text).toLowerCase().replace(/^0x/, "") === toHex(value as Uint8Array);
  if (type === "bool") return (value ? /^(1|true)$/i : /^(0|false)$/i).test(text);
  if (type === "float" || type === "double") return isFloatPrintedAs(type, value as number, text);
  if (/^[+-]?\d+$|^0x[\da-f]+$/i.test(text)) return BigInt(text) === BigInt(value as number);
  return isEnumeration(type) && type.values[unquote(text)] === value;
}

export function printValue(value: unknown): string {
  if (value instanceof Uint8Array) return toHex(value);
  if (typeof value === "string") return JSON.stringify(value);
  return Object.is(value, -0) ? "-0" : String(value);
}

function isFloatPrintedAs(type: "float" | "double", value: number, text: string): boolean {
  if (Number.isNaN(value)) return /^[+-]?nan(\(\w*\))?$/i.test(text);
  if (!Number.isFinite(value)) return (value > 0 ? /^\+?inf(inity)?$/i : /^-inf(inity)?$/i).test(text);
  const mantissa = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.exec(text)?.[1];
  if (mantissa === undefined) return false;
  const printed = Number(text);
  if (Object.is(type === "float" ? Math.fround(printed) : printed, value)) return true;
  const digits = Math.max(MIN_DIGITS, mantissa.replace(".", "").replace(/^0+/, "").length);
  if (value === 0 || digits > 16) return false;
  // C rounds a tie to even and JavaScript rounds it up, so a value just below is tried too.
  return [value, value * (1 - Number.EPSILON)].some((near) => Number(near.toPrecision(digits)) === printed);
}

/** Reads the escapes of C and of JSON. Text without quotes stands for itself. */
export function unquote(text: string): string {
  if (!text.startsWith('"')) return text;
  const pieces = text.slice(1, -1).match(/(?:\\u[\da-fA-F]{4})+|\\x[\da-fA-F]{2}|\\[0-7]{1,3}|\\.|[^\\]+/gs) ?? [];
  return decodeUtf8Leniently(concatBytes(pieces.map(bytesOfPiece)));
}

function bytesOfPiece(piece: string): Uint8Array {
  if (!piece.startsWith("\\")) return encodeUtf8(piece);
  if (/^\\[0-7]/.test(piece)) return Uint8Array.of(Number.parseInt(piece.slice(1), 8));
  if (piece.length === 2) return encodeUtf8(ESCAPES[piece[1]] ?? piece[1]);
  if (piece[1] === "x") return Uint8Array.of(Number.parseInt(piece.slice(2), 16));
  return encodeUtf8(JSON.parse(`"${piece}"`));
}
