// Prints options as `name = value`.

import { getField, isCodec } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { SchemaError } from "../../formats/error.ts";
import { isExtension } from "../../formats/names.ts";
import { toText } from "../../formats/text/print.ts";
import { scalarText } from "../../formats/text/print-scalar.ts";
import { quote } from "../../support/printable.ts";
import { isName, isTypeName } from "../../syntax/literals.ts";
import { WireError } from "../../wire/error.ts";
import { descriptorType } from "../../wkt/built-in/codecs.ts";
import type { Options, OptionsOwner, UninterpretedOption } from "../descriptor.ts";
import { readAggregate } from "../proto/options.ts";
import { Source } from "../proto/source.ts";

/** `find` gives a message of the schema that the options are in. */
export function optionTexts(
  options: Options | undefined,
  kind: OptionsOwner,
  find: (name: string) => Codec | undefined,
): string[] {
  if (!options) return [];
  const { uninterpretedOption = [], mapEntry: _, ...standard } = options;
  const builtIn = descriptorType(`${kind}Options`);
  try {
    // protoc stores custom options as extensions, which only the schema's own copy of descriptor.proto knows.
    // That copy could rename the standard options, so those are printed from the built-in one.
    const own = find(builtIn.name);
    const all = own ? fieldTexts(own, own.decode(builtIn.encode(standard), { allowPartial: true }), "") : [];
    const custom = all.filter((text) => /^(features\.)?\(/.test(text));
    return [...fieldTexts(builtIn, standard, ""), ...custom, ...uninterpretedOption.map(uninterpretedText)];
  } catch (error) {
    throw error instanceof WireError ? invalid(`a custom option does not fit its type: ${error.message}`) : error;
  }
}

function fieldTexts(type: Codec, message: AnyMessage, prefix: string): string[] {
  return type.fields.flatMap((field) => {
    const value = getField(message, field);
    const name = prefix + (isExtension(field.name) ? `(${field.name.slice(1, -1)})` : field.name);
    if (value === undefined || field.label === "map") return [];
    if (name.startsWith("features") && field.label !== "repeated" && isCodec(field.type)) {
      return fieldTexts(field.type, value as AnyMessage, `${name}.`);
    }
    return (field.label === "repeated" ? (value as unknown[]) : [value]).map(
      (item) => `${name} = ${valueText(field, item)}`,
    );
  });
}

function valueText({ type }: FieldInfo, value: unknown): string {
  if (!isCodec(type)) return scalarText(type, value);
  return `{ ${toText(type, value as AnyMessage, { unknownFields: false }).replace(/\n */g, " ")}}`;
}

export function uninterpretedText(option: UninterpretedOption): string {
  const parts = option.name.map(({ namePart, isExtension }) => {
    if (!(isExtension ? isTypeName : isName)(namePart)) throw invalid(`${quote(namePart)} is not a valid option name`);
    return isExtension ? `(${namePart})` : namePart;
  });
  const name = parts.join(".");
  // An uninterpreted `default` or `packed` has no effect, but it would have one when the text is parsed again.
  if (!name.includes("(")) throw invalid(`the standard option ${quote(name)} was left uninterpreted`);
  return `${name} = ${uninterpretedValueText(option)}`;
}

function uninterpretedValueText(option: UninterpretedOption): string {
  const { identifierValue, positiveIntValue, negativeIntValue, doubleValue, stringValue, aggregateValue } = option;
  if (stringValue) return scalarText("bytes", stringValue);
  // Without a point, it would read back as an integer.
  if (doubleValue !== undefined) return scalarText("double", doubleValue).replace(/^-?\d+$/, "$&.0");
  if (identifierValue !== undefined) {
    if (!isName(identifierValue)) throw invalid(`the option's value ${quote(identifierValue)} is not a valid name`);
    return identifierValue;
  }
  if (positiveIntValue !== undefined) return `${positiveIntValue}`;
  if (negativeIntValue !== undefined) return negativeIntValue === 0n ? "-0" : `${negativeIntValue}`;
  if (aggregateValue === undefined) throw invalid("an option has no value");
  return `{ ${aggregateText(aggregateValue)} }`;
}

/** Parses the text and prints it again, so that no brace or comment in it can escape from the option. */
function aggregateText(text: string): string {
  try {
    const source = new Source(`{${text}\n}`, "");
    const tokens = readAggregate(source);
    if (!source.token) return tokens;
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
  }
  throw invalid(`the option's value ${quote(text)} is not a message in text format`);
}

function invalid(problem: string): SchemaError {
  return new SchemaError("invalid-descriptor", problem);
}
