// Checks a message's declarations, and turns them into its public list of `fields`.

import { WireError } from "../wire/error.ts";
import { SCALAR_TYPES, type ScalarType } from "../wire/scalar-types.ts";
import { MAX_FIELD_NUMBER } from "../wire/tag.ts";
import type { Declarations, Field } from "./declare.ts";
import { acceptsRun, isEnumeration, TRAITS, type Traits, zeroOf } from "./reflect.ts";
import type { FieldInfo } from "./types.ts";
import { isMessageCodec } from "./wrappers.ts";

export function describeFields(messageName: string, declarations: Declarations, traits: Traits = {}): FieldInfo[] {
  // A message set writes its numbers as values and not in tags, so they may fill an int32.
  const maxNumber = traits.messageSet ? 0x7fffffff : MAX_FIELD_NUMBER;
  const byNumber = new Map<number, FieldInfo>();

  function add(key: string, declared: Field, oneof?: string): void {
    const refuse = (problem: string): Error =>
      new WireError("invalid-declaration", problem, undefined, `${messageName}.${key}`);
    const number = declared?.number;
    if (!(Number.isInteger(number) && number >= 1 && number <= maxNumber)) {
      throw refuse(`expected a number from 1 to ${maxNumber}`);
    }
    if (byNumber.has(number)) throw refuse(`the number ${number} is taken by "${byNumber.get(number)?.key}"`);
    byNumber.set(number, describeField(key, declared, oneof, refuse));
  }

  for (const [key, declared] of Object.entries(declarations)) {
    if (declared?.label !== "oneof") add(key, declared);
    else for (const [member, field] of Object.entries(declared.members)) add(member, field, key);
  }
  const fields = [...byNumber.values()].sort((a, b) => a.number - b.number);
  return Object.defineProperty(fields, TRAITS, { value: traits });
}

function describeField(
  key: string,
  declared: Field,
  oneof: string | undefined,
  refuse: (problem: string) => Error,
): FieldInfo {
  const property = oneof ?? key;
  if (property === "__proto__" || property === "$unknown") throw refuse("this key is reserved");
  const type = (typeof declared.type === "function" ? declared.type() : declared.type) as FieldInfo["type"];
  const isMessage = isMessageCodec(type);
  if (!isMessage && !isEnumeration(type) && !SCALAR_TYPES.includes(type as ScalarType)) {
    throw refuse("expected a scalar type, an enumeration, or a codec from message() or a schema");
  }

  // A message, and a member of a oneof, always has presence.
  const label = declared.label === "implicit" && (oneof !== undefined || isMessage) ? "optional" : declared.label;
  if (oneof !== undefined && label !== "optional") throw refuse(`a oneof cannot hold a ${label} field`);
  if (label === "map" && !isMapKeyType(declared.keyType)) throw refuse("this is not a valid map key type");
  // Zero is not written, and would read back as the enum's first number.
  if (label === "implicit" && isEnumeration(type) && zeroOf(type)) {
    throw refuse("a closed enum that does not start at 0 needs optional() or required()");
  }
  const { decodeAs } = declared;
  if (decodeAs !== undefined && !(/^(string|number)$/.test(decodeAs) && /64/.test(`${type}${declared.keyType}`))) {
    throw refuse('decodeAs must be "string" or "number", on a 64-bit integer');
  }
  if (decodeAs === "number" && !Number.isSafeInteger(Number(declared.default ?? 0))) {
    throw refuse("the default is not a safe integer");
  }

  const packed = acceptsRun({ label, type }) && declared.packed !== false;
  // Starting with a spread would make V8 give each field a hidden class of its own.
  return Object.assign({}, declared, { key, name: declared.name ?? snakeCase(key), label, type, oneof, packed });
}

export function isMapKeyType(type: unknown): boolean {
  return /^([su]?int|s?fixed)(32|64)$|^(bool|string)$/.test(`${type}`);
}

export function snakeCase(key: string): string {
  return key.replace(/(?<=[a-z\d])[A-Z]+/g, (capitals) => `_${capitals.toLowerCase()}`);
}
