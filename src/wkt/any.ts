import type { ByteInput } from "../bytes/view.ts";
import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";

export interface Any {
  typeUrl: string;
  value: Uint8Array;
  $unknown?: Uint8Array[];
}

/** What `Any.encode` accepts. */
export interface AnyInit {
  typeUrl?: string | undefined;
  value?: ByteInput | undefined;
  $unknown?: Uint8Array[];
}

/** An encoded message, and a URL that ends in the full name of its type. */
export const Any: Codec<Any, AnyInit> = /* @__PURE__ */ message("google.protobuf.Any", {
  typeUrl: /* @__PURE__ */ field(1, "string"),
  value: /* @__PURE__ */ field(2, "bytes"),
});
