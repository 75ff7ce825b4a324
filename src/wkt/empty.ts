import { message } from "../codec/message.ts";

/** The request or reply of a method that needs none. */
export const Empty = /* @__PURE__ */ message("google.protobuf.Empty", {});
