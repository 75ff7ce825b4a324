// A descriptor holds a field's default as text: a string as it is, bytes with C escapes, and the rest as in text format.
import type { Enumeration } from "../codec/types.ts";
import { SchemaError } from "../formats/error.ts";
import { readScalar } from "../formats/text/parse-scalar.ts";
import { textTokens } from "../formats/text/syntax.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import { FIELD_TYPES, type FieldProto } from "./descriptor.ts";

/** The value of a scalar or enum field's default. Undefined if it has none, or if the text is not one such value. */
export function readDefault({ type, defaultValue: text }: FieldProto, enumType?: Enumeration): unknown {
  const scalar = FIELD_TYPES[type ?? 0] as ScalarType;
  if (text === undefined || scalar === "string") return text;
  if (enumType) return Object.hasOwn(enumType.values, text) ? enumType.values[text] : undefined;
  if (scalar !== "bytes" && !/^-?[\w.+-]+$/.test(text)) return undefined;
  try {
    const tokens = textTokens(scalar === "bytes" ? quoteEscaped(text) : text);
    const value = readScalar(tokens, scalar);
    return tokens.token ? undefined : value;
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}

/** A bare quote or line break is a byte like any other, as it is for protoc. */
function quoteEscaped(text: string): string {
  const bare: Record<string, string> = { '"': '\\"', "\n": "\\n" };
  return `"${text.replace(/\\.|["\n]/gs, (match) => bare[match] ?? match)}"`;
}
