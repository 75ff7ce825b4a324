import type { ScalarInput, ScalarType, ScalarValue } from "../wire/scalar-types.ts";
import type { Field, Oneof } from "./declare.ts";
import type { Enumeration } from "./types.ts";

/** What a codec decodes to. */
export type Infer<C> = C extends { decode(bytes: never): infer Value } ? Value : never;

/** What a codec encodes from: every field is optional, and 64-bit integers and bytes have more forms. */
export type InferInit<C> = C extends { encode(value: infer Init): unknown } ? Init : never;

type Resolved<T> = T extends () => infer C ? C : T;
type ValueOf<T> = T extends ScalarType ? ScalarValue<T> : T extends Enumeration ? number : Infer<Resolved<T>>;
type InitOf<T> = T extends ScalarType ? ScalarInput<T> : T extends Enumeration ? number : InferInit<Resolved<T>>;

type FieldValue<F> =
  F extends Oneof<infer M>
    ? { [Case in keyof M]: { case: Case; value: FieldValue<M[Case]> } }[keyof M]
    : F extends Field<infer T, infer L, infer Key>
      ? L extends "map"
        ? Map<ValueOf<Key>, ValueOf<T>>
        : L extends "repeated"
          ? ValueOf<T>[]
          : ValueOf<T>
      : never;

type FieldInit<F> =
  F extends Oneof<infer M>
    ? { [Case in keyof M]: { case: Case; value: FieldInit<M[Case]> } }[keyof M]
    : F extends Field<infer T, infer L, infer Key>
      ? L extends "map"
        ? ReadonlyMap<InitOf<Key>, InitOf<T>>
        : L extends "repeated"
          ? readonly InitOf<T>[] | (ArrayLike<InitOf<T>> & ArrayBufferView)
          : InitOf<T>
      : never;

/** The fields that a decoded message always has. */
type Filled = { label: "required" | "repeated" | "map" } | { label: "implicit"; type: ScalarType | Enumeration };

interface UnknownFields {
  /** Runs of fields that the codec does not know, tags included. `encode` writes them back. */
  $unknown?: Uint8Array[];
}

type Flat<T> = { [K in keyof T]: T[K] } & {};

export type MessageValue<D> = Flat<
  { -readonly [K in keyof D as D[K] extends Filled ? K : never]: FieldValue<D[K]> } & {
    -readonly [K in keyof D as D[K] extends Filled ? never : K]?: FieldValue<D[K]>;
  } & UnknownFields
>;

export type MessageInit<D> = Flat<{ [K in keyof D]?: FieldInit<D[K]> | undefined } & UnknownFields>;
