import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";

export interface Empty {
  $unknown?: Uint8Array[];
}

export interface EmptyInit extends Empty {}

/** The request or reply of a method that needs none. */
export const Empty: Codec<Empty, EmptyInit> = /* @__PURE__ */ message("google.protobuf.Empty", {});
