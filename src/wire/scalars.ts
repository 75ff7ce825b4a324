import type { ByteInput } from "../bytes/view.ts";
import { describe } from "../support/describe.ts";
import { WireError } from "./error.ts";
import { I32, I64, LEN, VARINT, type WireType } from "./format.ts";

/** The 15 scalar types, by wire type. A type's place here is its kind, a small integer for a fast `switch`. */
// biome-ignore format: a row for each wire type
export const SCALAR_TYPES = [
  "int32", "uint32", "sint32", "bool", "int64", "uint64", "sint64",
  "fixed32", "sfixed32", "float",
  "fixed64", "sfixed64", "double",
  "string", "bytes",
] as const;

// biome-ignore format: the same rows
export const enum Kind {
  Int32, Uint32, Sint32, Bool, Int64, Uint64, Sint64,
  Fixed32, Sfixed32, Float,
  Fixed64, Sfixed64, Double,
  String, Bytes,
  Message,
}

export type ScalarType = (typeof SCALAR_TYPES)[number];
export type PackableType = Exclude<ScalarType, "string" | "bytes">;
type Int64Type = Extract<ScalarType, `${string}64`>;

/** A 64-bit integer to write: a bigint, a safe integer or a decimal string. */
export type Int64Input = bigint | number | string;

/** What reading a scalar gives. */
export type ScalarValue<T extends ScalarType = ScalarType> = T extends Int64Type
  ? bigint
  : T extends "bool"
    ? boolean
    : T extends "string"
      ? string
      : T extends "bytes"
        ? Uint8Array
        : number;

/** What writing a scalar takes. */
export type ScalarInput<T extends ScalarType = ScalarType> = T extends Int64Type
  ? Int64Input
  : T extends "bytes"
    ? ByteInput
    : ScalarValue<T>;

export function wireTypeOf(kind: Kind): WireType {
  return kind < Kind.Fixed32 ? VARINT : kind < Kind.Fixed64 ? I32 : kind < Kind.String ? I64 : LEN;
}

export function packableKind(type: PackableType): Kind {
  // For so few names, a loop costs less than a call to `indexOf`.
  for (let kind = 0; kind < Kind.String; kind++) if (SCALAR_TYPES[kind] === type) return kind;
  const found = typeof type === "string" ? type : describe(type);
  throw new WireError("invalid-value", `only numbers and bool can be packed, not ${found}`);
}

/** Eight bytes for turning floats and bigints into 32-bit halves and back. */
export const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
