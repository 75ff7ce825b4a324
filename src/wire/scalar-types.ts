// The 15 scalar types of a schema, which hold one number, bool, string or run of bytes, and the wire type of each.

import type { ByteInput } from "../bytes/view.ts";
import { describe } from "../support/describe.ts";
import { WireError } from "./error.ts";
import type { Int64Input } from "./numbers.ts";
import { I32, I64, LEN, VARINT, type WireType } from "./tag.ts";

// biome-ignore format: a row for each wire type
export const SCALAR_TYPES = [
  "int32", "uint32", "sint32", "bool", "int64", "uint64", "sint64",
  "fixed32", "sfixed32", "float",
  "fixed64", "sfixed64", "double",
  "string", "bytes",
] as const;

// A type's index in `SCALAR_TYPES`, as a `switch` is faster on small integers than on names. The functions below
// compare kinds with `<=`, so the order matters. `Message` is no scalar: codec/ uses it for a nested message.
// biome-ignore format: the same rows
export const enum Kind {
  Int32, Uint32, Sint32, Bool, Int64, Uint64, Sint64,
  Fixed32, Sfixed32, Float,
  Fixed64, Sfixed64, Double,
  String, Bytes,
  Message,
}

/** The name of one of protobuf's scalar types, such as "int32" or "string". */
export type ScalarType = (typeof SCALAR_TYPES)[number];
/** The scalar types whose repeated fields can be packed. */
export type PackableType = Exclude<ScalarType, "string" | "bytes">;
/** The five 64-bit integer types. */
export type Int64Type = Extract<ScalarType, `${string}64`>;

/** The JavaScript type that a scalar decodes to. */
export type ScalarValue<T extends ScalarType = ScalarType> = T extends Int64Type
  ? bigint
  : T extends "bool"
    ? boolean
    : T extends "string"
      ? string
      : T extends "bytes"
        ? Uint8Array
        : number;

/** The JavaScript types that are accepted when a scalar is encoded. */
export type ScalarInput<T extends ScalarType = ScalarType> = T extends Int64Type
  ? Int64Input
  : T extends "bytes"
    ? ByteInput
    : ScalarValue<T>;

export function kindOfScalar(type: ScalarType): Kind {
  return SCALAR_TYPES.indexOf(type);
}

export function wireTypeOfKind(kind: Kind): WireType {
  if (kind <= Kind.Sint64) return VARINT;
  if (kind <= Kind.Float) return I32;
  return kind <= Kind.Double ? I64 : LEN;
}

/** Numbers and bools can be packed, as each shows where it ends without a length. */
export function isPackable(kind: Kind): boolean {
  return kind <= Kind.Double;
}

/** int32, uint32 and sint32. They are the commonest numbers, and have fast paths. */
export function isVarint32(kind: Kind): boolean {
  return kind <= Kind.Sint32;
}

/** `kindOfScalar`, but only for a packable type. For so few names, a loop costs less than a call to `indexOf`. */
export function packableKind(type: PackableType): Kind {
  for (let kind = 0; isPackable(kind); kind++) if (SCALAR_TYPES[kind] === type) return kind;
  const found = typeof type === "string" ? type : describe(type);
  throw new WireError("invalid-value", `only numbers and bool can be packed, not ${found}`);
}
