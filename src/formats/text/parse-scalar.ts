import { decodeUtf8, decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { acceptsValue, isEnumeration } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { floatOf, integerOf, isName, readInteger, readStrings } from "../../syntax/literals.ts";
import type { Tokens } from "../../syntax/tokens.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { integerAs, rangeOf } from "../scalars.ts";

export function readScalar(tokens: Tokens, type: ScalarType | Enumeration, lenientUtf8 = false): unknown {
  if (isEnumeration(type)) return readEnum(tokens, type);
  if (type === "bytes") return readStrings(tokens);
  if (type === "string") return readText(tokens, lenientUtf8);
  if (type === "bool") return readBool(tokens);
  if (type === "double") return readFloat(tokens);
  // As in protoc, a number too large for a float is infinity.
  if (type === "float") return Math.fround(readFloat(tokens));
  return integerAs(type, readInteger(tokens, ...rangeOf(type)));
}

export function readText(tokens: Tokens, lenientUtf8 = false): string {
  const { start } = tokens;
  const text = (lenientUtf8 ? decodeUtf8Leniently : decodeUtf8)(readStrings(tokens));
  if (text === undefined) throw tokens.error("expected a string, found escapes that are not UTF-8", start);
  return text;
}

function readBool(tokens: Tokens): boolean {
  const { token } = tokens;
  const isTrue = /^([tT]rue|t)$/.test(token) || integerOf(token) === 1n;
  const isFalse = /^([fF]alse|f)$/.test(token) || integerOf(token) === 0n;
  if (!isTrue && !isFalse) throw tokens.expected("true or false");
  tokens.next();
  return isTrue;
}

function readFloat(tokens: Tokens): number {
  const negative = tokens.take("-");
  const size = floatOf(tokens.token);
  if (size === undefined) throw tokens.expected("a decimal number");
  tokens.next();
  return negative && !Number.isNaN(size) ? -size : size;
}

function readEnum(tokens: Tokens, type: Enumeration): number {
  const { token, start } = tokens;
  if (isName(token)) {
    if (Object.hasOwn(type.values, token)) return type.values[tokens.next()];
    throw tokens.error(`${type.name} has no value ${quote(token)}${suggest(token, Object.keys(type.values))}`);
  }
  const number = Number(readInteger(tokens, ...rangeOf("int32"), `a name of ${type.name}, or a number`));
  if (!acceptsValue(type, number)) {
    throw tokens.error(`${type.name} is closed, and has no value ${number}`, start);
  }
  return number;
}
