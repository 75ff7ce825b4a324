// Standard options are read into their fields. Custom ones, in parentheses, are kept as they were written.

import { isCodec, isEnumeration } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { textFieldsNamed } from "../../formats/names.ts";
import { readTextValue, type TextNames } from "../../formats/text/parse.ts";
import { skipMessage } from "../../formats/text/syntax.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { isName, isQuoted, readName, readStrings } from "../../syntax/literals.ts";
import { descriptorType } from "../../wkt/built-in/codecs.ts";
import type { HasOptions, OptionsOwner, UninterpretedOption } from "../descriptor.ts";
import type { Source } from "./source.ts";

/** Reads `option name = value;` if that comes next. */
export function takeOptionStatement(source: Source, owner: HasOptions, kind: OptionsOwner): boolean {
  if (!source.take("option")) return false;
  readOption(source, owner, kind);
  source.expect(";");
  return true;
}

/** Calls `readOne` for each option of `[a = 1, b = 2]`, if that comes next. */
export function takeOptionList(source: Source, readOne: () => void): void {
  if (!source.take("[")) return;
  do readOne();
  while (source.take(","));
  if (!source.take("]")) throw source.expected(", or ]");
}

export function readOption(source: Source, owner: HasOptions, kind: OptionsOwner): void {
  const { start } = source;
  const name = readOptionName(source);
  source.expect("=");
  if (name[0].namePart === "features" && !name[0].isExtension && !source.isEdition) {
    throw source.error('features need an edition: write edition = "2023" instead of syntax', start);
  }
  owner.options ??= {};
  if (name.some((part) => part.isExtension)) {
    owner.options.uninterpretedOption ??= [];
    const option = { name, ...readUninterpreted(source) };
    source.mark(option, "name", start);
    owner.options.uninterpretedOption.push(option);
    return;
  }
  let type = descriptorType(`${kind}Options`);
  let holder: AnyMessage = owner.options;
  for (const [index, { namePart }] of name.entries()) {
    const field = findOption(source, type, namePart, start);
    if (index === name.length - 1) {
      setOption(source, type, field, holder, start);
    } else if (!isCodec(field.type) || field.label === "repeated") {
      throw source.error(`${namePart} has no parts to set one by one`, start);
    } else {
      holder[field.key] ??= {};
      holder = holder[field.key];
      type = field.type;
    }
  }
}

export function readOptionName(source: Source): UninterpretedOption["name"] {
  const parts: UninterpretedOption["name"] = [];
  do {
    const isExtension = source.take("(");
    parts.push({ namePart: isExtension ? source.typeName() : readName(source, "an option's name"), isExtension });
    if (isExtension) source.expect(")");
  } while (source.take("."));
  return parts;
}

function findOption(source: Source, type: Codec, name: string, at: number): FieldInfo {
  if (name === "map_entry") throw source.error("map_entry is not set by hand: write map<Key, Value>", at);
  const [field] = textFieldsNamed(type, name);
  if (field && name !== "uninterpreted_option") return field;
  const others = type.fields.map((known) => known.name).filter((known) => known !== name);
  const hint = suggest(name, others);
  throw source.error(`there is no option ${quote(name)} here${hint || "; a custom option goes in parentheses"}`, at);
}

function setOption(source: Source, type: Codec, field: FieldInfo, holder: AnyMessage, at: number): void {
  const { key, label, name } = field;
  if (label !== "repeated" && holder[key] !== undefined) throw source.error(`the option ${name} is set twice`, at);
  const value = readOptionValue(source, type, field);
  if (label !== "repeated") holder[key] = value;
  else if (holder[key]) holder[key].push(value);
  else holder[key] = [value];
}

/** Reads what follows `=`. Outside braces, a value has fewer spellings than in text format. */
export function readOptionValue(source: Source, parent: Codec, field: FieldInfo, names?: TextNames): unknown {
  const { type, label } = field;
  if (label === "map" || isCodec(type)) {
    if (source.token !== "{") throw source.expected("{");
  } else if (isEnumeration(type)) {
    if (!isName(source.token)) throw source.expected(`a name of ${type.name}`);
  } else if (type === "bool") {
    return readBool(source);
  } else if (type === "float" || type === "double") {
    const negative = source.take("-");
    const size = source.number("a number");
    // An integer has no negative zero.
    const value = Number(negative ? -size : size);
    return type === "float" ? Math.fround(value) : value;
  }
  return readTextValue(source, parent, field, names);
}

export function readBool(source: Source): boolean {
  if (source.token !== "true" && source.token !== "false") throw source.expected("true or false");
  return source.next() === "true";
}

function readUninterpreted(source: Source): Partial<UninterpretedOption> {
  if (source.token === "{") return { aggregateValue: readAggregate(source) };
  if (isQuoted(source.token)) return { stringValue: readStrings(source) };
  if (isName(source.token)) return { identifierValue: source.next() };
  const negative = source.take("-");
  const size = source.number("an option's value");
  if (typeof size === "bigint" && !negative && size < 1n << 64n) return { positiveIntValue: size };
  if (typeof size === "bigint" && negative && size <= 1n << 63n) return { negativeIntValue: -size };
  return { doubleValue: negative ? -Number(size) : Number(size) };
}

/** Reads a message in braces, and returns the tokens inside them joined by spaces. */
export function readAggregate(source: Source): string {
  const { start } = source;
  skipMessage(source, 0);
  const end = source.start;
  const tokens: string[] = [];
  for (source.rewind(start); source.start < end; ) tokens.push(source.next());
  return tokens.slice(1, -1).join(" ");
}
