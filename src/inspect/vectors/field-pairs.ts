// Compares a message with the path=value pairs that a testee printed for it.

import { getField, isCodec, zeroOf } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { invalidInput } from "../error.ts";
import { isPrintedAs, printValue, unquote } from "./printed-value.ts";

const QUOTED = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const SUBSCRIPT = String.raw`\[(?:${QUOTED}|[^\]"]*)\]`;
const PAIR = new RegExp(String.raw`((?:\w|\.|${SUBSCRIPT})+)=(${QUOTED}|(?!")\S*)(?!\S)|\S+`, "gs");
const STEP = new RegExp(String.raw`^(\w+|\[[\w.]+\])(${SUBSCRIPT})?(?:\.(.+))?$`, "s");

export interface WrongField {
  path: string;
  expected: string;
  got: string;
}

/** The lists and maps that the testee printed items of, each with its path and the keys that it has not printed. */
type Unprinted = Map<unknown, { path: string; keys: Set<unknown> }>;

/** Undefined where the message has no such item. */
type Target = { type: FieldInfo["type"]; value: unknown } | undefined;

/** Throws if the text is not pairs, or if a path is not in the schema. */
export function wrongFields(type: Codec, message: AnyMessage, text: string): WrongField[] {
  const wrong: WrongField[] = [];
  const unprinted: Unprinted = new Map();
  for (const [word, path, got] of text.matchAll(PAIR)) {
    if (path === undefined) throw invalidInput(`expected path=value, found ${quote(word)}`);
    const target = follow(type, message, path, "", unprinted);
    if (target && isPrintedAs(target.type, target.value, got)) continue;
    wrong.push({ path, expected: target ? printValue(target.value) : "no such item", got });
  }
  for (const { path, keys } of unprinted.values()) {
    for (const key of keys) wrong.push({ path: `${path}[${printValue(key)}]`, expected: "an item", got: "nothing" });
  }
  return wrong;
}

function follow(type: Codec, message: AnyMessage, path: string, parent: string, unprinted: Unprinted): Target {
  const unknown = (cause: string): Error => invalidInput(`unknown path ${quote(parent + path)}: ${cause}`);
  const [, name, subscript = "", rest] = STEP.exec(path) ?? [];
  if (name === undefined) throw unknown("expected a form such as track[0].lat");
  const field = fieldNamed(type, name);
  if (!field) {
    const tested = name.startsWith("has_") && path === name ? fieldNamed(type, name.slice(4)) : undefined;
    if (tested?.label === "optional" || tested?.label === "required") {
      return { type: "bool", value: getField(message, tested) !== undefined };
    }
    const names = type.fields.map((known) => known.name);
    throw unknown(`${type.name} has no field ${name}${suggest(name, names)}`);
  }
  let value = getField(message, field);
  if (field.label === "repeated" || field.label === "map") {
    const items = (value ?? []) as unknown[] | Map<unknown, unknown>;
    const isMap = items instanceof Map;
    if (!subscript && rest === "length") return { type: "uint32", value: isMap ? items.size : items.length };
    if (!subscript) throw unknown(`expected ${name}[...] or ${name}.length`);
    if (!unprinted.has(items)) unprinted.set(items, { path: parent + name, keys: new Set<unknown>(items.keys()) });
    const key = keyOf(field, items, subscript.slice(1, -1));
    value = isMap ? items.get(key) : items[key as number];
    if (value === undefined) return undefined;
    unprinted.get(items)?.keys.delete(key);
  } else if (subscript) {
    throw unknown(`${name} is not a list or a map`);
  }
  if (isCodec(field.type)) {
    if (rest === undefined) throw unknown(`${name} is a message, so print its fields`);
    return follow(field.type, (value ?? {}) as AnyMessage, rest, `${parent}${name}${subscript}.`, unprinted);
  }
  if (rest !== undefined) throw unknown(`${name} is not a message`);
  // A struct holds the default of an absent field.
  return { type: field.type, value: value ?? field.default ?? zeroOf(field.type) };
}

function fieldNamed({ fields }: Codec, name: string): FieldInfo | undefined {
  return fields.find((field) => field.name === name) ?? fields.find((field) => field.key === name);
}

function keyOf({ keyType }: FieldInfo, items: unknown[] | Map<unknown, unknown>, text: string): unknown {
  if (keyType === "string") return unquote(text);
  if (keyType === undefined) return /^\d+$/.test(text) ? Number(text) : undefined;
  return [...items.keys()].find((key) => isPrintedAs(keyType, key, text));
}
