// A message in grpcurl's text format, which puts a nested message between < and >.
import { encodeUtf8 } from "../../../bytes/utf8.ts";
import { concatBytes } from "../../../bytes/view.ts";
import { entryTypeOf, getField, isCodec, isDefault, type MessageType } from "../../../codec/reflect.ts";
import type { AnyMessage, FieldInfo } from "../../../codec/types.ts";
import { textNameOf } from "../../../formats/names.ts";
import { scalarText } from "../../../formats/text/print-scalar.ts";
import { readFields, type WireField } from "../../../wire/read-fields.ts";
import { entriesInOrder, fieldsInOrder, floatText, hasOwnForm } from "./print-values.ts";

/** A field's name, and its value as text or as the fields inside it. */
interface Item {
  name: string;
  value: string | Item[];
  isGroup?: boolean;
  isWellKnown?: boolean;
}

export function formatText(type: MessageType, message: AnyMessage): string {
  const isBuiltIn = hasOwnForm(type) || type.name === "google.rpc.Status";
  return linesOf(itemsOf(type, message), isBuiltIn).join("\n");
}

/** Inside a message of the user's schema, a well-known type takes one line, and an empty message a blank one. */
function linesOf(items: Item[], isBuiltIn: boolean): string[] {
  return items.flatMap(({ name, value, isGroup, isWellKnown }) => {
    if (typeof value === "string") return [`${name}: ${value}`];
    const lines = isWellKnown && !isBuiltIn ? [compactText(value)] : linesOf(value, isBuiltIn);
    const inner = (lines.length > 0 || isBuiltIn ? lines : [""]).map((line) => `  ${line}`);
    return isGroup ? [`${name}{`, ...inner, "}"] : [`${name}: <`, ...inner, ">"];
  });
}

function compactText(items: Item[]): string {
  return items
    .map(({ name, value }) => `${name}:${typeof value === "string" ? value : `<${compactText(value)}>`} `)
    .join("");
}

function itemsOf(type: MessageType, message: AnyMessage): Item[] {
  const known = fieldsInOrder(type).flatMap((field): Item[] => {
    const held = getField(message, field);
    if (isDefault(field, held)) return [];
    const name = textNameOf(field, type);
    if (field.label === "map") {
      const entryType = entryTypeOf(type, field);
      const entries = entriesInOrder(held as Map<unknown, unknown>);
      return entries.map(([key, value]) => ({ name, value: itemsOf(entryType, { key, value }) }));
    }
    return Array.from(field.label === "repeated" ? (held as unknown[]) : [held], (value) => itemOf(name, field, value));
  });
  const unknown = readFields(concatBytes(message.$unknown ?? [])).sort((a, b) => a.number - b.number);
  return [...known, ...unknown.map(unknownItem)];
}

function itemOf(name: string, { type, group }: FieldInfo, value: unknown): Item {
  if (isCodec(type)) {
    return { name, value: itemsOf(type, value as AnyMessage), isGroup: group, isWellKnown: hasOwnForm(type) };
  }
  if (type === "string") return { name, value: quoted(encodeUtf8(value as string)) };
  if (type === "bytes") return { name, value: quoted(value as Uint8Array) };
  const isFloat = (type === "float" || type === "double") && Number.isFinite(value);
  return { name, value: isFloat ? floatText(type, value as number) : scalarText(type, value) };
}

function unknownItem({ number, value }: WireField): Item {
  if (Array.isArray(value)) return { name: `${number}`, value: value.map(unknownItem), isGroup: true };
  return { name: `${number}`, value: typeof value === "object" ? quoted(value) : `${value}` };
}

/** Quotes bytes as protoc does, except that an apostrophe is not escaped. */
function quoted(bytes: Uint8Array): string {
  return scalarText("bytes", bytes).replaceAll("\\'", "'");
}
