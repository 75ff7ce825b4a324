import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";

/** An encoded message, and a URL that ends in the full name of its type. */
export const Any = /* @__PURE__ */ message("google.protobuf.Any", {
  typeUrl: /* @__PURE__ */ field(1, "string"),
  value: /* @__PURE__ */ field(2, "bytes"),
});
