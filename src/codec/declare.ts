import { checkOptions } from "../support/options.ts";
import { invalidOption } from "../wire/error.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import type { Enumeration, FieldOptions, Label, MapKeyType } from "./types.ts";

/**
 * A scalar type's name, an enumeration, a codec, or a function that returns a codec that is not defined yet.
 * Unlike `() => Codec`, `CallableFunction` does not make TypeScript work out the result, so a type can contain itself.
 */
export type FieldType = ScalarType | Enumeration | { decode(bytes: never): unknown } | CallableFunction;

/** What `field`, `optional`, `required`, `repeated` and `map` return. */
export interface Field<Type = FieldType, L extends Label = Label, Key = MapKeyType | undefined> extends FieldOptions {
  readonly number: number;
  readonly type: Type;
  readonly label: L;
  readonly keyType?: Key;
}

export type OneofMembers = Record<string, Field<FieldType, "implicit" | "optional">>;

export interface Oneof<Members = OneofMembers> {
  readonly label: "oneof";
  readonly members: Members;
}

export type Declarations = Record<string, Field | Oneof>;

export interface EnumerationOptions {
  /** As in proto2: a number with no name is an unknown field on reading, and an error on writing. */
  closed?: boolean;
}

/**
 * A plain field. A scalar that holds its default is not written; a message is undefined when absent.
 * @example field(1, "string")
 */
export function field<T extends FieldType>(number: number, type: T, options?: FieldOptions): Field<T, "implicit"> {
  return { ...checkFieldOptions(options), number, type, label: "implicit" };
}

/**
 * A field with explicit presence: undefined when absent, and written even when it is zero or empty.
 * @example optional(2, "int32")
 */
export function optional<T extends FieldType>(number: number, type: T, options?: FieldOptions): Field<T, "optional"> {
  return { ...checkFieldOptions(options), number, type, label: "optional" };
}

/**
 * A proto2 required field: a message without it can be neither encoded nor decoded.
 * @example required(1, "int64")
 */
export function required<T extends FieldType>(number: number, type: T, options?: FieldOptions): Field<T, "required"> {
  return { ...checkFieldOptions(options), number, type, label: "required" };
}

/**
 * An array. Numbers, bools and enums are packed unless the options say otherwise.
 * @example repeated(3, "string")
 */
export function repeated<T extends FieldType>(number: number, type: T, options?: FieldOptions): Field<T, "repeated"> {
  return { ...checkFieldOptions(options), number, type, label: "repeated" };
}

/**
 * A `Map`, written in its own order.
 * @example map(6, "string", "int64")
 */
export function map<K extends MapKeyType, T extends FieldType>(
  number: number,
  keyType: K,
  type: T,
  options?: FieldOptions,
): Field<T, "map", K> {
  return { ...checkFieldOptions(options), number, keyType, type, label: "map" };
}

/**
 * At most one of several fields, held as `{ case, value }`.
 * @example oneof({ phone: field(7, "string"), post: field(8, Address) })
 */
export function oneof<Members extends OneofMembers>(members: Members): Oneof<Members> {
  return { label: "oneof", members };
}

/**
 * Names for numbers. Values stay numbers, and one with no name is kept unless the enum is closed.
 * @example enumeration("Role", { GUEST: 0, ADMIN: 1 }).values.ADMIN // 1
 */
export function enumeration<const Values extends Record<string, number>>(
  name: string,
  values: Values,
  options?: EnumerationOptions,
): Enumeration<Values> {
  checkOptions(options, ["closed"], invalidOption);
  return { name, values, closed: options?.closed ?? false };
}

function checkFieldOptions(options: FieldOptions | undefined): FieldOptions | undefined {
  checkOptions(
    options,
    ["name", "jsonName", "packed", "group", "lenientUtf8", "default", "holds", "showAs"],
    invalidOption,
  );
  return options;
}
