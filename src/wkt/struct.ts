// Any JSON value, as a message.
import { enumeration, field, map, oneof, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";

export interface Struct {
  fields: Map<string, Value>;
  $unknown?: Uint8Array[];
}

/** What `Struct.encode` accepts. */
export interface StructInit {
  fields?: ReadonlyMap<string, ValueInit> | { readonly [key: string]: ValueInit } | undefined;
  $unknown?: Uint8Array[];
}

export interface ListValue {
  values: Value[];
  $unknown?: Uint8Array[];
}

/** What `ListValue.encode` accepts. */
export interface ListValueInit {
  values?: readonly ValueInit[] | undefined;
  $unknown?: Uint8Array[];
}

export interface Value {
  kind?:
    | { case: "nullValue"; value: NullValue }
    | { case: "numberValue"; value: number }
    | { case: "stringValue"; value: string }
    | { case: "boolValue"; value: boolean }
    | { case: "structValue"; value: Struct }
    | { case: "listValue"; value: ListValue };
  $unknown?: Uint8Array[];
}

/** What `Value.encode` accepts. */
export interface ValueInit {
  kind?:
    | { case: "nullValue"; value: NullValue | "NULL_VALUE" }
    | { case: "numberValue"; value: number }
    | { case: "stringValue"; value: string }
    | { case: "boolValue"; value: boolean }
    | { case: "structValue"; value: StructInit }
    | { case: "listValue"; value: ListValueInit }
    | undefined;
  $unknown?: Uint8Array[];
}

/** The enum is open, so a decoded one may be any number. */
export type NullValue = number;

/** The JSON `null` in a `Value`. */
export const NullValue = /* @__PURE__ */ enumeration("google.protobuf.NullValue", { NULL_VALUE: 0 });

/** A JSON object. */
export const Struct: Codec<Struct, StructInit> = /* @__PURE__ */ message("google.protobuf.Struct", {
  fields: /* @__PURE__ */ map(1, "string", () => Value),
});

/** A JSON array. */
export const ListValue: Codec<ListValue, ListValueInit> = /* @__PURE__ */ message("google.protobuf.ListValue", {
  values: /* @__PURE__ */ repeated(1, () => Value),
});

/** A JSON value of any kind. */
export const Value: Codec<Value, ValueInit> = /* @__PURE__ */ message("google.protobuf.Value", {
  kind: /* @__PURE__ */ oneof({
    nullValue: /* @__PURE__ */ field(1, NullValue),
    numberValue: /* @__PURE__ */ field(2, "double"),
    stringValue: /* @__PURE__ */ field(3, "string"),
    boolValue: /* @__PURE__ */ field(4, "bool"),
    structValue: /* @__PURE__ */ field(5, Struct),
    listValue: /* @__PURE__ */ field(6, ListValue),
  }),
});
