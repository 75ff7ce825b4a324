import { compareText } from "../../bytes/utf8.ts";
import { concatBytes } from "../../bytes/view.ts";
import { entryTypeOf, getField, isCodec, isDefault, normalize } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import type { DepthOptions } from "../../wire/limits.ts";
import { textNameOf } from "./names.ts";
import { rawChunks } from "./print-raw.ts";
import { scalarText } from "./print-scalar.ts";

export interface ToTextOptions extends DepthOptions {
  /** False leaves out unknown fields, which are printed by number and which no parser of text format reads back. */
  unknownFields?: boolean;
}

/**
 * A message in text format, exactly as `protoc --decode` prints it.
 * @example toText(Point, { x: 1, y: -2 }) // "x: 1\ny: -2\n"
 */
export function toText<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options: ToTextOptions = {}): string {
  return messageText(type as Codec, normalize(type as Codec, value, options), 0, options);
}

function messageText(type: Codec, message: AnyMessage, depth: number, options: ToTextOptions): string {
  let text = "";
  for (const field of type.fields) {
    const value = getField(message, field);
    if (isDefault(field, value)) continue;
    const name = "  ".repeat(depth) + textNameOf(field, type);
    const itemType = field.label === "map" ? (entryTypeOf(type, field) as Codec) : field.type;
    for (const item of itemsOf(field, value)) {
      text +=
        field.label === "map" || isCodec(itemType)
          ? `${name} {\n${messageText(itemType as Codec, item as AnyMessage, depth + 1, options)}${"  ".repeat(depth)}}\n`
          : `${name}: ${scalarText(itemType as never, item)}\n`;
    }
  }
  if (message.$unknown && options.unknownFields !== false) {
    for (const chunk of rawChunks(concatBytes(message.$unknown), depth)) text += chunk;
  }
  return text;
}

/** A map is printed as its entries, in the order of their keys. */
function itemsOf({ label, keyType }: FieldInfo, value: unknown): unknown[] {
  if (label !== "map") return label === "repeated" ? (value as unknown[]) : [value];
  const entries = [...(value as Map<never, unknown>)].map(([key, value]) => ({ key, value }));
  return entries.sort((a, b) => (keyType === "string" ? compareText(a.key, b.key) : a.key < b.key ? -1 : 1));
}
