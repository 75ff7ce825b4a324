import { compareText } from "../../bytes/utf8.ts";
import { concatBytes } from "../../bytes/view.ts";
import { entryTypeOf, getField, isDefault, isEnumeration, type MessageType, normalize } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import type { DepthOptions } from "../../wire/limits.ts";
import { guardingStack, startConversion } from "../conversion.ts";
import { SchemaError } from "../error.ts";
import { clash, textFieldsNamed, textNameOf } from "../names.ts";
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
export function toText<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToTextOptions): string {
  const printing = startConversion(type, options, ["maxDepth", "unknownFields"]);
  return guardingStack(() => messageText(printing.root, normalize(printing.root, value, printing), 0, printing));
}

function messageText(type: MessageType, message: AnyMessage, depth: number, options: ToTextOptions): string {
  const indent = "  ".repeat(depth);
  let text = "";
  for (const field of type.fields) {
    const value = getField(message, field);
    if (isDefault(field, value)) continue;
    const name = textNameOf(field, type);
    const rival = textFieldsNamed(type, name).find((other) => other !== field);
    if (rival) throw new SchemaError("invalid-value", clash(name, field, rival));
    const itemType = field.label === "map" ? entryTypeOf(type, field) : field.type;
    for (const item of itemsOf(field, value)) {
      if (typeof itemType === "string" || isEnumeration(itemType)) {
        text += `${indent}${name}: ${scalarText(itemType, item)}\n`;
      } else {
        text += `${indent}${name} {\n${messageText(itemType, item as AnyMessage, depth + 1, options)}${indent}}\n`;
      }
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
  if (keyType === "string") return entries.sort((a, b) => compareText(a.key, b.key));
  return entries.sort((a, b) => (a.key < b.key ? -1 : 1));
}
