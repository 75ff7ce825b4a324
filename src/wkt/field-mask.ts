import { repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";

export interface FieldMask {
  paths: string[];
  $unknown?: Uint8Array[];
}

/** What `FieldMask.encode` accepts. */
export interface FieldMaskInit {
  paths?: readonly string[] | undefined;
  $unknown?: Uint8Array[];
}

/** A list of field paths, such as "user.display_name", that selects the fields to read or update. */
export const FieldMask: Codec<FieldMask, FieldMaskInit> = /* @__PURE__ */ message("google.protobuf.FieldMask", {
  paths: /* @__PURE__ */ repeated(1, "string"),
});
