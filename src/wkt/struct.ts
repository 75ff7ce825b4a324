// Any JSON value, as a message.
import { enumeration, field, map, oneof, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";

export const NullValue = /* @__PURE__ */ enumeration("google.protobuf.NullValue", { NULL_VALUE: 0 });

/** A JSON object. */
export const Struct = /* @__PURE__ */ message("google.protobuf.Struct", {
  fields: /* @__PURE__ */ map(1, "string", () => Value),
});

/** A JSON array. */
export const ListValue = /* @__PURE__ */ message("google.protobuf.ListValue", {
  values: /* @__PURE__ */ repeated(1, () => Value),
});

/** A JSON value of any kind. */
export const Value = /* @__PURE__ */ message("google.protobuf.Value", {
  kind: /* @__PURE__ */ oneof({
    nullValue: /* @__PURE__ */ field(1, NullValue),
    numberValue: /* @__PURE__ */ field(2, "double"),
    stringValue: /* @__PURE__ */ field(3, "string"),
    boolValue: /* @__PURE__ */ field(4, "bool"),
    structValue: /* @__PURE__ */ field(5, Struct),
    listValue: /* @__PURE__ */ field(6, ListValue),
  }),
});
