import type { Int64Type, ScalarInput, ScalarType, ScalarValue } from "../wire/scalar-types.ts";
import type { Field, Oneof } from "./declare.ts";
import type { Enumeration, MapKeyType } from "./types.ts";

/** The type that a codec's `decode` returns, as in `Infer<typeof Person>`. */
export type Infer<C> = C extends { decode(bytes: never): infer Value } ? Value : never;

/**
 * The type that a codec's `encode` accepts. Every field is optional, and many accept more types than `decode` returns.
 */
export type InferInit<C> = C extends { encode(value: infer Init): unknown } ? Init : never;

/** The numbers that an enum has names for. */
export type EnumNumber<E extends Enumeration> = E["values"][keyof E["values"]];

/** The input for an enum field: one of the enum's names, or any number. */
export type EnumInit<E extends Enumeration> = (keyof E["values"] & string) | number;

/** The input for a repeated field: an array or a typed array. */
export type RepeatedInit<Item> = readonly Item[] | (ArrayLike<Item> & ArrayBufferView);

/** The input for a map field: a `Map`, or a plain object whose keys are the map's keys as strings. */
export type MapInit<Key extends MapKeyType, Value> =
  | ReadonlyMap<ScalarInput<Key>, Value>
  | (Key extends "bool"
      ? { readonly true?: Value; readonly false?: Value }
      : { readonly [key in Key extends "string" ? string : `${number}`]: Value });

/**
 * What every object inherits under a key such as "constructor". TypeScript takes that for the value of a field of the
 * same name, so an input that leaves the field out compiles only if its type allows this.
 */
// biome-ignore lint/complexity/noBannedTypes: these are the members of `Object` itself
export type Inherited<Key> = Key extends keyof Object ? Object[Key] : never;

type Resolved<T> = T extends () => infer C ? C : T;
type ValueOf<T> = T extends ScalarType ? ScalarValue<T> : Resolved<T> extends Enumeration ? number : Infer<Resolved<T>>;
/** `ValueOf`, with the `decodeAs` of the field `F` applied. */
type ValueIn<F, T> = F extends { decodeAs: infer As } ? (T extends Int64Type ? Int64As<As> : ValueOf<T>) : ValueOf<T>;
type Int64As<As> = As extends "string" ? string : number;
type InitOf<T> = T extends ScalarType ? ScalarInput<T> : NamedInit<Resolved<T>>;
type NamedInit<T> = T extends Enumeration ? EnumInit<T> : InferInit<T>;

type FieldValue<F> =
  F extends Oneof<infer M>
    ? { [Case in keyof M]: { case: Case; value: FieldValue<M[Case]> } }[keyof M]
    : F extends Field<infer T, infer L, infer Key>
      ? L extends "map"
        ? Map<ValueIn<F, Key>, ValueIn<F, T>>
        : L extends "repeated"
          ? ValueIn<F, T>[]
          : ValueIn<F, T>
      : never;

type FieldInit<F> =
  F extends Oneof<infer M>
    ? { [Case in keyof M]: { case: Case; value: FieldInit<M[Case]> } }[keyof M]
    : F extends Field<infer T, infer L, infer Key>
      ? L extends "map"
        ? MapInit<Key & MapKeyType, InitOf<T>>
        : L extends "repeated"
          ? RepeatedInit<InitOf<T>>
          : InitOf<T>
      : never;

/** The fields that a decoded message always has. */
type Filled =
  | { label: "required" | "repeated" | "map" }
  | { label: "implicit"; type: ScalarType | Enumeration | (() => Enumeration) };

interface UnknownFields {
  /** The encoded fields that the codec does not declare, with their tags. `encode` writes them back. */
  $unknown?: Uint8Array[];
}

type Flat<T> = { [K in keyof T]: T[K] } & {};

/** What `decode` returns for a message with the declarations `D`. */
export type MessageValue<D> = Flat<
  { -readonly [K in keyof D as D[K] extends Filled ? K : never]: FieldValue<D[K]> } & {
    -readonly [K in keyof D as D[K] extends Filled ? never : K]?: FieldValue<D[K]>;
  } & UnknownFields
>;

/** What `encode` accepts for a message with the declarations `D`. */
export type MessageInit<D> = Flat<{ [K in keyof D]?: FieldInit<D[K]> | Inherited<K> | undefined } & UnknownFields>;
