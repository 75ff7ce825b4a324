// The code that writes one field, whose value is in a variable. The output's length is kept in the local `at`.
import { entryTypeOf, isCodec, isEnumeration, kindOfType, traitsOf, wireTypeOfField } from "../codec/reflect.ts";
import type { Codec, FieldInfo } from "../codec/types.ts";
import { isVarint32, type ScalarType } from "../wire/scalar-types.ts";
import { EGROUP, LEN, SGROUP, VARINT } from "../wire/tag.ts";
import { encodeVarint } from "../wire/varint.ts";
import { functionFor, isInEnum, scalarOf, writeCall, writeScalar, writeWith } from "./scalars.ts";
import { declare, each, type Scope, tagOf, usedIn, when, zeroCodeOf } from "./source.ts";

/** The most that is written without reserving again: a tag, and a string whose length fits one byte. */
export const ROOM = 5 + 1 + 127;

/** A field's number, or the name of the variable that holds it, in code that several fields share. */
type FieldNumber = number | "number";

/** Declares the variables that `code` needs for writing values. */
export function writingVariables(code: string): string {
  return `
    ${when(usedIn(code, ["buffer"]).length > 0, "let buffer = output.buffer;")}
    ${declare(usedIn(code, ["value", "shortEnd"]))}`;
}

/** Writes the field from the variable `held`, which is neither null nor undefined. */
export function writeField(scope: Scope, parent: Codec, field: FieldInfo, number: FieldNumber, held: string): string {
  if (traitsOf(parent).messageSet) return writeItem(scope, field, number, held);
  if (field.label === "repeated") return (field.packed ? writeRun : writeList)(scope, field, number, held);
  if (field.label === "map") return writeMap(scope, entryTypeOf(parent, field).fields, number, held);
  if (field.label === "implicit") return unlessZero(scope, field, number, held);
  return writeTagged(scope, field, number, held, "depth + 1");
}

/** A field without presence is left out if it holds its default. */
function unlessZero(scope: Scope, field: FieldInfo, number: FieldNumber, value: string): string {
  const tag = writeTag(number, wireTypeOfField(field));
  if (hasOneZero(scalarOf(field))) {
    return `
      ${toEnumNumber(scope, field, value)}
      if (${value} !== ${zeroCodeOf(scalarOf(field))}) {
        ${tag}
        ${writeScalar(field, value)}
      }`;
  }
  return `
    const start = at;
    ${tag}
    ${writeWith(writeCall(field, value), "buffer[at] === 0 && #isZeroFrom(output, at) ? start : output.length")}`;
}

/** The other types take several forms of zero, such as 0n and "0", and are judged by their bytes. */
function hasOneZero(type: ScalarType): boolean {
  return type.endsWith("32") || type === "bool" || type === "string";
}

function writeRun(scope: Scope, field: FieldInfo, number: FieldNumber, list: string): string {
  const kind = kindOfType(field.type);
  const numbers = isEnumeration(field.type) ? `#enumNumbers(${scope.enumeration(field.type)}, ${list})` : list;
  const write = functionFor("write", scalarOf(field));
  return `
    if (#checkList(${list}).length > 0) {
      ${writeTag(number, LEN)}
      ${writeWith(`#writeRun(output, ${numbers}, ${write}${when(isVarint32(kind), `, ${kind}`)})`)}
    }`;
}

function writeList(scope: Scope, field: FieldInfo, number: FieldNumber, list: string): string {
  return `
    #checkList(${list});
    for (let index = 0; index < ${list}.length; index++) {
      try {
        value = ${list}[index];
        ${writeTagged(scope, field, number, "value", "depth + 1")}
      } catch (error) {
        throw #withinItem(index, error);
      }
    }`;
}

function writeMap(scope: Scope, [key, item]: readonly FieldInfo[], number: FieldNumber, map: string): string {
  const zero = zeroCodeOf(key.type);
  // An ASCII key, with one byte for each character after its tag and length, reads back as it is.
  const readsBack = key.type === "string" ? "at - start === 2 + key.length" : `typeof key === typeof ${zero}`;
  const entry = `
    ${writeTagged(scope, key, key.number, "key", "depth + 2")}
    const readsBack = ${readsBack};
    {
      ${writeTagged(scope, item, item.number, "item", "depth + 2")}
    }
    if (!readsBack) convertedKeys = #checkKeyIsNew(entries, ${zero}, key, convertedKeys);`;
  return `
    const entries = #entriesOf(output, ${map}, ${zero}, ${functionFor("write", scalarOf(key))});
    let convertedKeys#:any;
    for (let { 0: key, 1: item } of entries) {
      try {
        ${writeTag(number, LEN)}
        ${afterLength(entry)}
      } catch (error) {
        throw #withinEntry(key, error);
      }
    }`;
}

/** An extension of a message set. wire/message-set.ts shows the format. */
function writeItem(scope: Scope, field: FieldInfo, number: FieldNumber, value: string): string {
  return `
    ${writeTag(1, SGROUP)}
    ${putTag(2, VARINT)}
    at = #putVarint32(buffer, at, ${number});
    ${putTag(3, LEN)}
    ${afterLength(writeMessage(scope, field.type as Codec, value, "depth + 1"))}
    ${writeTag(1, EGROUP)}`;
}

/** Writes a tag and the variable `value`. A message is written at `depth`. */
function writeTagged(scope: Scope, field: FieldInfo, number: FieldNumber, value: string, depth: string): string {
  const tag = writeTag(number, wireTypeOfField(field));
  if (!isCodec(field.type)) return `${toEnumNumber(scope, field, value)}${tag}\n${writeScalar(field, value)}`;
  const fields = writeMessage(scope, field.type, value, depth);
  if (!field.group) return tag + afterLength(fields);
  return `
    ${tag}
    ${fields}
    #checkUnknownInGroup(${value});
    ${writeTag(number, EGROUP)}`;
}

function writeMessage(scope: Scope, type: Codec, value: string, depth: string): string {
  return `
    at = ${scope.functionOf(type, "write")}(output, at, ${value}, ${depth});
    buffer = output.buffer;`;
}

function toEnumNumber(scope: Scope, { type }: FieldInfo, value: string): string {
  if (!isEnumeration(type)) return "";
  const condition = `typeof ${value} !== "number"${type.closed ? ` || !(${isInEnum(type, value)})` : ""}`;
  return `if (${condition}) ${value} = #enumNumber(${scope.enumeration(type)}, ${value});`;
}

/** Reserves room, and writes a tag. */
function writeTag(number: FieldNumber, wireType: number): string {
  return `
    if (at + ${ROOM} > buffer.length) buffer = #reserveAt(output, at, ${ROOM});
    ${putTag(number, wireType)}`;
}

function putTag(number: FieldNumber, wireType: number): string {
  if (number === "number") return `at = #putVarint32(buffer, at, (number << 3) | ${wireType});`;
  return each(encodeVarint(tagOf(number, wireType)), (byte) => `buffer[at++] = ${byte};`);
}

/** Puts `beginLength` before the code, and `endLength` after it. */
function afterLength(code: string): string {
  return `
    const start = ++at;
    ${code}
    if (at - start < 0x80) {
      buffer[start - 1] = at - start;
    } else {
      ${writeWith("#widenLength(output, start, at - start)")}
    }`;
}
