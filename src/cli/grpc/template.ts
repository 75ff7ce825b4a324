import { planOf } from "../../codec/plan.ts";
import { entryTypeOf, isCodec, setField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { toJson } from "../../formats/json/print.ts";
import { wellKnownOf } from "../../formats/well-known.ts";

const MAX_LEVELS = 8;

/** JSON with every field, one item in each list and map, and the first member of each oneof. */
export function templateOf(type: Codec): string {
  return toJson(type, sampleOf(type, new Set(), 0), { emitDefaults: true, indent: 2 });
}

/** Each type is spelt out only where it first comes, which keeps the text short when types refer to one another. */
function sampleOf(type: Codec, shown: Set<Codec>, level: number): AnyMessage {
  const message: AnyMessage = Object.create(null);
  const wellKnown = wellKnownOf(type);
  if (wellKnown === "Value") setField(message, type.fields[0], 0);
  if (wellKnown || shown.has(type) || level > MAX_LEVELS) return message;
  shown.add(type);
  const itemOf = (owner: Codec, index: number): unknown => {
    const { info, zero } = planOf(owner).slots[index];
    return isCodec(info.type) ? sampleOf(info.type, shown, level + 1) : zero;
  };
  for (const [index, field] of type.fields.entries()) {
    if (field.oneof && message[field.oneof]) continue;
    const entry = field.label === "map" && (entryTypeOf(type, field) as Codec);
    const value = entry ? new Map([[itemOf(entry, 0), itemOf(entry, 1)]]) : itemOf(type, index);
    setField(message, field, field.label === "repeated" ? [value] : value);
  }
  return message;
}
