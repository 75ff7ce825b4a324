import { repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";

/** The fields that a request concerns, as paths such as "user.display_name". */
export const FieldMask = /* @__PURE__ */ message("google.protobuf.FieldMask", {
  paths: /* @__PURE__ */ repeated(1, "string"),
});
