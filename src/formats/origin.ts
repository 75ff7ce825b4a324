// What a schema knows about a codec, beyond what the codec says of itself.
import type { Codec } from "../codec/types.ts";

export interface Origin {
  /** Finds another message of the same schema by its full name. */
  find(name: string): Codec | undefined;
  reservedNames: ReadonlySet<string>;
}

export const origins = /* @__PURE__ */ new WeakMap<Codec, Origin>();
