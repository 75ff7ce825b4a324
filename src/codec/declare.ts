import { checkOptions } from "../support/options.ts";
import { invalidOption } from "../wire/error.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import type { DecodeAs, Enumeration, FieldOptions, Label, MapKeyType } from "./types.ts";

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
  readonly decodeAs?: DecodeAs | undefined;
}

/** `FieldOptions`, with or without a `decodeAs`. */
type OptionsWith<As> = FieldOptions | (FieldOptions & { readonly decodeAs: As });

/** The field `F`, with its `decodeAs` if it is sure to have one. Only the options decide that, not the context. */
type Declared<F, As> = [As] extends [never] ? F : [As] extends [DecodeAs] ? F & { readonly decodeAs: NoInfer<As> } : F;

/** The fields that `oneof` takes, by the names of their cases. */
export type OneofMembers = Record<string, Field<FieldType, "implicit" | "optional">>;

/** What `oneof` returns. */
export interface Oneof<Members = OneofMembers> {
  readonly label: "oneof";
  readonly members: Members;
}

/** The fields and oneofs that `message` takes, by their keys. */
export type Declarations = Record<string, Field | Oneof>;

/** Options for `enumeration`. */
export interface EnumerationOptions {
  /**
   * Makes the enum closed, as in proto2. A number with no name then decodes as an unknown field, and `encode` rejects
   * it.
   */
  closed?: boolean;
}

/**
 * Declares a plain proto3 field. A scalar or enum that holds its default is not written, and decodes as that default
 * when absent. A message field decodes as undefined when absent.
 * @example field(1, "string")
 */
export function field<T extends FieldType, As extends DecodeAs | undefined = never>(
  number: number,
  type: T,
  options?: OptionsWith<As>,
): Declared<Field<T, "implicit">, As> {
  return { ...checkFieldOptions(options), number, type, label: "implicit" } as Declared<Field<T, "implicit">, As>;
}

/**
 * Declares a field with explicit presence. It decodes as undefined when absent, and is written even if it is zero or
 * empty.
 * @example optional(2, "int32")
 */
export function optional<T extends FieldType, As extends DecodeAs | undefined = never>(
  number: number,
  type: T,
  options?: OptionsWith<As>,
): Declared<Field<T, "optional">, As> {
  return { ...checkFieldOptions(options), number, type, label: "optional" } as Declared<Field<T, "optional">, As>;
}

/**
 * Declares a proto2 required field. `encode` and `decode` throw if it is missing, unless you pass `allowPartial`.
 * @example required(1, "int64")
 */
export function required<T extends FieldType, As extends DecodeAs | undefined = never>(
  number: number,
  type: T,
  options?: OptionsWith<As>,
): Declared<Field<T, "required">, As> {
  return { ...checkFieldOptions(options), number, type, label: "required" } as Declared<Field<T, "required">, As>;
}

/**
 * Declares a repeated field, which decodes as an array. Numbers, bools and enums are packed unless you pass
 * `packed: false`.
 * @example repeated(3, "string")
 */
export function repeated<T extends FieldType, As extends DecodeAs | undefined = never>(
  number: number,
  type: T,
  options?: OptionsWith<As>,
): Declared<Field<T, "repeated">, As> {
  return { ...checkFieldOptions(options), number, type, label: "repeated" } as Declared<Field<T, "repeated">, As>;
}

/**
 * Declares a map field, which decodes as a `Map`. `encode` accepts a `Map` or a plain object, and keeps its order.
 * @example map(6, "string", "int64")
 */
export function map<K extends MapKeyType, T extends FieldType, As extends DecodeAs | undefined = never>(
  number: number,
  keyType: K,
  type: T,
  options?: OptionsWith<As>,
): Declared<Field<T, "map", K>, As> {
  return { ...checkFieldOptions(options), number, keyType, type, label: "map" } as Declared<Field<T, "map", K>, As>;
}

/**
 * Declares a set of fields of which at most one is set. Its value is `{ case, value }`, or undefined if none is set.
 * @example oneof({ phone: field(7, "string"), post: field(8, Address) })
 */
export function oneof<Members extends OneofMembers>(members: Members): Oneof<Members> {
  return { label: "oneof", members };
}

/**
 * Declares an enum. Its fields decode as numbers, and `encode` accepts a number or a name. A number with no name is
 * kept, unless the enum is closed.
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

const FIELD_OPTION_NAMES = [
  "name",
  "jsonName",
  "packed",
  "group",
  "lenientUtf8",
  "default",
  "holds",
  "showAs",
  "decodeAs",
];

function checkFieldOptions(options: FieldOptions | undefined): FieldOptions | undefined {
  checkOptions(options, FIELD_OPTION_NAMES, invalidOption);
  return options;
}
