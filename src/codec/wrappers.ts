// A wrapper's own `encode` and `decode` must run. `instanceof` cannot find a wrapper, as it also holds for a Proxy of a
// codec, and for an object that inherits from one.
import { isCodec } from "./reflect.ts";
import type { Codec } from "./types.ts";

/** A codec as it was made. */
export interface Made extends Pick<Codec, "encode" | "decode"> {
  is(type: unknown): boolean;
}

/** A codec from an older copy of the package has no `made`. */
type MaybeMade = Codec & { made?: Made };

/** Whether this has the engine, the `encode` and the `decode` of one of our codecs, in any copy of the package. */
export function keepsMethods(type: MaybeMade): boolean {
  const made = type.made ?? type;
  return (type.made ? "write" : "plan") in type && type.encode === made.encode && type.decode === made.decode;
}

/**
 * Whether this can be a field's type. A nested message is read by its `fields`, which would bypass a wrapper's methods.
 * A codec whose methods were replaced in place, as by a test's spy, is still that codec.
 */
export function isMessageCodec(type: unknown): boolean {
  return isCodec(type) && ((type as MaybeMade).made?.is(type) || keepsMethods(type));
}
