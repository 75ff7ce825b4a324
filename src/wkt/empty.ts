import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";

export interface Empty {
  $unknown?: Uint8Array[];
}

/** What `Empty.encode` accepts. */
export interface EmptyInit extends Empty {}

/** A message with no fields, for a method that takes or returns nothing. */
export const Empty: Codec<Empty, EmptyInit> = /* @__PURE__ */ message("google.protobuf.Empty", {});
