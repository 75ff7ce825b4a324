import type { Codec } from "../codec/types.ts";
import { lookUp } from "../schema/lookup.ts";
import type { Schema } from "../schema/schema.ts";

/** Finds "shop.Order" by that name, or by "Order" if that is unique. The caller's `types` win over built-in ones. */
export function findType(name: string, types: Schema | readonly Codec[] | undefined, builtIn: readonly Codec[]): Codec {
  if (!types || !("list" in types)) return lookUp([...(types ?? []), ...builtIn], name, "type");
  return builtIn.find((type) => type.name === name && !types.findMessage(name)) ?? types.message(name);
}
