// A FieldMask is one string in JSON, with its paths in camel case.

import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { SchemaError } from "../error.ts";

export function fieldMaskText(paths: string[]): string {
  const lossy = paths.find((path) => !path || path.includes(",") || fromCamelCase(camelCase(path)) !== path);
  if (lossy === undefined) return paths.map(camelCase).join(",");
  throw new SchemaError("invalid-value", `the FieldMask path ${quote(lossy)} would not come back from camel case`);
}

export function parseFieldMask(text: string): string[] | undefined {
  return text.includes("_") ? undefined : text.split(",").filter(Boolean).map(fromCamelCase);
}

function fromCamelCase(path: string): string {
  return path.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}
