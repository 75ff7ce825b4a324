// JSON.parse rounds 64-bit integers and sorts keys that are numbers, and both matter here.
import { isStackOverflow } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import type { Tokens } from "./tokens.ts";

export class JsonNumber {
  constructor(readonly digits: string) {}
}

export type JsonObject = Map<string, Json>;
export type Json = string | boolean | null | JsonNumber | Json[] | JsonObject;

/** Room for 100 messages and 100 groups, each an object in a list. */
export const MAX_JSON_DEPTH = 1000;
/** Python writes the last three, and so blackboxprotobuf does. */
const NUMBER = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|NaN|-?Infinity)$/;

export const JSON_WORD = /[\w.+-]+/y;

/** Reads a text that holds one value. */
export function readJson(tokens: Tokens, maxDepth = MAX_JSON_DEPTH): Json {
  const value = readValue(tokens, 0, maxDepth);
  if (tokens.token) throw tokens.expected("the end of the text");
  return value;
}

/** `step` is the indentation for each level. With none, the text is one line with no spaces. */
export function* jsonPieces(value: Json, step: string, indent = ""): Iterable<string> {
  if (value instanceof JsonNumber) return yield value.digits;
  if (value === null || typeof value !== "object") return yield printable(JSON.stringify(value));
  const isList = Array.isArray(value);
  const isFlat = !step || (isList ? !value.some((item) => item instanceof Map) : value.size === 0);
  const space = step && " ";
  const newLine = isFlat ? "" : `\n${indent}${step}`;
  const separator = `,${isFlat ? space : newLine}`;
  let isFirst = true;
  yield isList ? "[" : "{";
  for (const [key, item] of value.entries()) {
    yield isFirst ? newLine : separator;
    if (!isList) yield `${printable(JSON.stringify(key))}:${space}`;
    yield* jsonPieces(item, step, indent + step);
    isFirst = false;
  }
  yield `${isFlat ? "" : `\n${indent}`}${isList ? "]" : "}"}`;
}

function readValue(tokens: Tokens, depth: number, maxDepth: number): Json {
  const { token } = tokens;
  if (token[0] === '"') return readString(tokens);
  if (NUMBER.test(token)) return new JsonNumber(tokens.next());
  if (/^(true|false|null)$/.test(token)) return JSON.parse(tokens.next());
  if (token !== "[" && token !== "{") throw tokens.expected("a JSON value");
  tokens.checkDepth(depth, maxDepth);
  const closer = tokens.next() === "[" ? "]" : "}";
  const value: Json[] | JsonObject = token === "[" ? [] : new Map();
  if (tokens.take(closer)) return value;
  do {
    if (Array.isArray(value)) value.push(readValue(tokens, depth + 1, maxDepth));
    else {
      const { start } = tokens;
      const key = readString(tokens);
      if (value.has(key))
        throw tokens.error(`the key "${key.slice(0, 100)}" comes twice; a repeated field is a list`, start);
      tokens.expect(":");
      value.set(key, readValue(tokens, depth + 1, maxDepth));
    }
  } while (tokens.take(","));
  if (!tokens.take(closer)) throw tokens.expected(`, or ${closer}`);
  return value;
}

function readString(tokens: Tokens): string {
  let value: unknown;
  try {
    value = JSON.parse(tokens.token);
  } catch (error) {
    // A syntax error is reported below, with its place.
    if (isStackOverflow(error)) throw error;
  }
  if (tokens.token[0] !== '"') throw tokens.expected("a JSON string");
  if (typeof value !== "string") throw tokens.error("this string has a wrong escape, or a control character");
  tokens.next();
  return value;
}
