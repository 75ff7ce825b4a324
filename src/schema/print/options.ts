// Options as `name = value`.

import { getField, isCodec } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { isExtension } from "../../formats/names.ts";
import { toText } from "../../formats/text/print.ts";
import { scalarText } from "../../formats/text/print-scalar.ts";
import { descriptorType } from "../../wkt/built-in/codecs.ts";
import type { Options, OptionsOwner, UninterpretedOption } from "../descriptor.ts";

export function optionTexts(
  options: Options | undefined,
  kind: OptionsOwner,
  find: (name: string) => Codec | undefined,
): string[] {
  if (!options) return [];
  const { uninterpretedOption = [], mapEntry: _, ...standard } = options;
  // protoc stores custom options as extensions, which only the schema's own copy of descriptor.proto knows.
  const builtIn = descriptorType(`${kind}Options`);
  const type = find(builtIn.name) ?? builtIn;
  const values = type.decode(builtIn.encode(standard), { allowPartial: true });
  return [...fieldTexts(type, values, ""), ...uninterpretedOption.map(uninterpretedText)];
}

function fieldTexts(type: Codec, message: AnyMessage, prefix: string): string[] {
  return type.fields.flatMap((field) => {
    const value = getField(message, field);
    const name = prefix + (isExtension(field.name) ? `(${field.name.slice(1, -1)})` : field.name);
    if (value === undefined || field.label === "map") return [];
    if (name.startsWith("features") && field.label !== "repeated" && isCodec(field.type))
      return fieldTexts(field.type, value as AnyMessage, `${name}.`);
    return (field.label === "repeated" ? (value as unknown[]) : [value]).map(
      (item) => `${name} = ${valueText(field, item)}`,
    );
  });
}

function valueText({ type }: FieldInfo, value: unknown): string {
  if (!isCodec(type)) return scalarText(type, value);
  return `{ ${toText(type, value as AnyMessage, { unknownFields: false }).replace(/\n */g, " ")}}`;
}

function uninterpretedText(option: UninterpretedOption): string {
  const name = option.name.map(({ namePart, isExtension }) => (isExtension ? `(${namePart})` : namePart)).join(".");
  const { identifierValue, positiveIntValue, negativeIntValue, doubleValue, stringValue, aggregateValue } = option;
  if (stringValue) return `${name} = ${scalarText("bytes", stringValue)}`;
  // Without a point, it would read back as an integer.
  if (doubleValue !== undefined) return `${name} = ${scalarText("double", doubleValue).replace(/^-?\d+$/, "$&.0")}`;
  return `${name} = ${identifierValue ?? positiveIntValue ?? negativeIntValue ?? `{ ${aggregateValue ?? ""} }`}`;
}
