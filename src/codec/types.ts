import type { ByteInput, Bytes } from "../bytes/view.ts";
import type { DepthOptions } from "../wire/limits.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import type { FieldLimitOptions } from "./limits.ts";

/** Options for a codec's `decode`. */
export interface DecodeOptions extends DepthOptions, FieldLimitOptions {
  /** Accepts a message that lacks a required field. */
  allowPartial?: boolean;
}

/** Options for a codec's `encode`. */
export interface EncodeOptions extends DepthOptions {
  /** Accepts a message that lacks a required field. */
  allowPartial?: boolean;
  /** Skips keys that are not fields of the message, instead of throwing. */
  ignoreUnknownKeys?: boolean;
  /** Sorts maps by key and writes every NaN with the same bits, so that equal values encode to equal bytes. */
  deterministic?: boolean;
}

export const DECODE_OPTIONS = ["maxDepth", "maxFields", "allowPartial"];
export const ENCODE_OPTIONS = ["maxDepth", "allowPartial", "ignoreUnknownKeys", "deterministic"];

/** A message whose type is not known at compile time. */
// biome-ignore lint/suspicious/noExplicitAny: the caller knows the schema, and `unknown` would need a cast at each step
export type AnyMessage = Record<string, any>;

/** Encodes and decodes one message type, and describes its fields. */
export interface Codec<Value = AnyMessage, Init = AnyMessage> {
  readonly name: string;
  /** The fields, in order of field number. Each member of a oneof is listed separately. */
  readonly fields: readonly FieldInfo[];
  /**
   * Encodes a message into a new buffer. Fields are written in order of field number, followed by any unknown fields
   * that `decode` kept. A plain field that holds its default is left out. Throws a `WireError` for an invalid value, or
   * for a key that is not a field.
   */
  encode(value: Init, options?: EncodeOptions): Bytes;
  /**
   * Decodes a message and fills in the defaults of absent fields. `bytes` fields are views of the input, not copies.
   * Throws a `WireError` if the bytes are malformed.
   */
  decode(bytes: ByteInput, options?: DecodeOptions): Value;
}

/** An enum type, as `enumeration` returns it. */
export interface Enumeration<Values extends Record<string, number> = Record<string, number>> {
  readonly name: string;
  readonly values: Readonly<Values>;
  /** If true, a number with no name decodes as an unknown field, as in proto2. */
  readonly closed: boolean;
}

/** The scalar types that a map's key may have. */
export type MapKeyType = Exclude<ScalarType, "float" | "double" | "bytes">;

/**
 * How many values a field holds, and whether it has presence. "implicit" is proto3's plain field, where the default
 * value and no value are the same thing.
 */
export type Label = "implicit" | "optional" | "required" | "repeated" | "map";

/** What a 64-bit integer decodes as, in place of a bigint. "number" refuses a value that is not a safe integer. */
export type DecodeAs = "string" | "number";

/** Options for declaring a field. */
export interface FieldOptions {
  /** The field's name in a `.proto` file. By default, its key in snake case. */
  readonly name?: string;
  /** The field's name in JSON. By default, its name in camel case. */
  readonly jsonName?: string;
  /** If false, each number of a repeated field is written with its own tag. `decode` reads both encodings. */
  readonly packed?: boolean;
  /** Writes a message between group tags instead of after a length. */
  readonly group?: boolean;
  /** Reads invalid UTF-8 as U+FFFD instead of throwing. The string fields of a proto2 schema have this set. */
  readonly lenientUtf8?: boolean;
  /** The default that a proto2 schema declares. An absent field still decodes as undefined: use `getOrDefault`. */
  readonly default?: unknown;
  /**
   * A hint for `explain`: this bytes field holds a message of this type. A function chooses the type from the message's
   * singular scalar and enum fields, and returns undefined to have the content guessed.
   */
  readonly holds?: Codec | ((siblings: AnyMessage) => Codec | undefined);
  /** A hint for `explain`: also show this bytes field in base58, the usual notation for Solana keys and signatures. */
  readonly showAs?: "base58";
  /**
   * @internal Throws to refuse a value that is about to be encoded, or its absence. Code's keys and signatures check
   * their length with it. `allowPartial` turns it off.
   */
  readonly check?: (value: unknown) => void;
}

/** Describes one field in a codec's `fields`. */
export interface FieldInfo extends FieldOptions {
  readonly number: number;
  /** The property that holds the value, or the `case` that names it in a oneof. */
  readonly key: string;
  readonly name: string;
  readonly label: Label;
  /** For a map, the type of its values. */
  readonly type: ScalarType | Enumeration | Codec;
  readonly keyType?: MapKeyType;
  /** What the field's 64-bit integers decode as, if not bigints. On a map, it holds for keys and values alike. */
  readonly decodeAs?: DecodeAs | undefined;
  /** For a member of a oneof, the property that holds the oneof. */
  readonly oneof?: string;
  readonly packed: boolean;
}
