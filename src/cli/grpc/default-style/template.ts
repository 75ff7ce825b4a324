import { isCodec, setField, zeroOf } from "../../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../../codec/types.ts";
import { toJson } from "../../../formats/json/print.ts";
import { toText } from "../../../formats/text/print.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";

const MAX_LEVELS = 8;

/** A message with every field, one item in each list and map, and the first member of each oneof. */
export function templateOf(type: Codec, isText: boolean): string {
  const sample = sampleOf(type, new Set(), 0);
  return isText ? toText(type, sample) : toJson(type, sample, { emitDefaults: true, indent: 2 });
}

/** Each type is expanded only where it first occurs, which keeps the text short when types refer to one another. */
function sampleOf(type: Codec, shown: Set<Codec>, level: number): AnyMessage {
  const message: AnyMessage = Object.create(null);
  const wellKnown = wellKnownOf(type);
  if (wellKnown === "Value") setField(message, type.fields[0], 0);
  if (wellKnown || shown.has(type) || level > MAX_LEVELS) return message;
  shown.add(type);
  for (const field of type.fields) {
    if (field.oneof && message[field.oneof]) continue;
    const item = isCodec(field.type) ? sampleOf(field.type, shown, level + 1) : zeroOf(field.type);
    const value = field.keyType ? new Map([[zeroOf(field.keyType), item]]) : item;
    setField(message, field, field.label === "repeated" ? [value] : value);
  }
  return message;
}
