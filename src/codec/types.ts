import type { ByteInput, Bytes } from "../bytes/view.ts";
import type { DepthOptions } from "../wire/limits.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import type { FieldLimitOptions } from "./limits.ts";

export interface DecodeOptions extends DepthOptions, FieldLimitOptions {
  /** Take a message that lacks a required field. */
  allowPartial?: boolean;
}

export interface EncodeOptions extends DepthOptions {
  /** Take a message that lacks a required field. */
  allowPartial?: boolean;
  /** Pass over keys that are no field, instead of refusing them. */
  ignoreUnknownKeys?: boolean;
  /** Write maps in the order of their keys and every NaN alike, so that equal values give equal bytes. */
  deterministic?: boolean;
}

/** A message whose type is not known at compile time. */
// biome-ignore lint/suspicious/noExplicitAny: the caller knows the schema, and `unknown` would need a cast at each step
export type AnyMessage = Record<string, any>;

/** Turns values of one message type into bytes and back, and describes that type. */
export interface Codec<Value = AnyMessage, Init = AnyMessage> {
  readonly name: string;
  /** The fields in number order. A oneof's members are listed one by one. */
  readonly fields: readonly FieldInfo[];
  /** Writes fields in number order, without implicit defaults, and then the unknown fields that `decode` kept. */
  encode(value: Init, options?: EncodeOptions): Bytes;
  /** Reads a message and fills in its defaults. Bytes fields are views of the input. */
  decode(bytes: ByteInput, options?: DecodeOptions): Value;
}

export interface Enumeration<Values extends Record<string, number> = Record<string, number>> {
  readonly name: string;
  readonly values: Readonly<Values>;
  /** A closed enum, as in proto2, takes a number that it has no name for as an unknown field. */
  readonly closed: boolean;
}

export type MapKeyType = Exclude<ScalarType, "float" | "double" | "bytes">;

/** "implicit" is proto3's plain field, where the default value and no value are the same thing. */
export type Label = "implicit" | "optional" | "required" | "repeated" | "map";

export interface FieldOptions {
  /** The field's name in a `.proto` file. By default, its key in snake case. */
  readonly name?: string;
  /** The field's name in JSON. By default, its name in camel case. */
  readonly jsonName?: string;
  /** False writes each number of a repeated field under its own tag. Both forms are always read. */
  readonly packed?: boolean;
  /** Writes a message between group tags instead of after a length. */
  readonly group?: boolean;
  /** Reads invalid UTF-8 as U+FFFD instead of refusing it, as proto2 does. */
  readonly lenientUtf8?: boolean;
  /** The default that a proto2 schema declares. An absent field still decodes as undefined: use `getOrDefault`. */
  readonly default?: unknown;
  /**
   * A hint for `explain`: this bytes field holds a message of this type. A function chooses the type from the message's
   * singular scalar and enum fields, and returns undefined to have the content guessed.
   */
  readonly holds?: Codec | ((siblings: AnyMessage) => Codec | undefined);
  /** A hint for `explain`: also show this bytes field in base58, as keys and signatures are known. */
  readonly showAs?: "base58";
  /**
   * @internal Throws to refuse a value that is about to be encoded, or its absence. Code's keys and signatures check
   * their length with it. `allowPartial` turns it off.
   */
  readonly check?: (value: unknown) => void;
}

export interface FieldInfo extends FieldOptions {
  readonly number: number;
  /** The property that holds the value, or the `case` that names it in a oneof. */
  readonly key: string;
  readonly name: string;
  readonly label: Label;
  /** For a map, the type of its values. */
  readonly type: ScalarType | Enumeration | Codec;
  readonly keyType?: MapKeyType;
  /** The property that holds the oneof that this field belongs to. */
  readonly oneof?: string;
  readonly packed: boolean;
}
