// Layout that grpcurl and grpc_cli have in common.

import { compareText } from "../../../bytes/utf8.ts";
import type { HeaderList } from "../../../grpc/metadata.ts";
import { printable } from "../../../support/printable.ts";
import { type Json, JsonNumber } from "../../../syntax/json.ts";

/** JSON with a line for each item, even in a list of numbers. `escaped` finds the characters to write as `\u` escapes. */
export function indentJson(value: Json, step: string, escaped: RegExp, indent = ""): string {
  if (value instanceof JsonNumber) return value.digits;
  if (value === null || typeof value !== "object") {
    return printable(JSON.stringify(value)).replace(escaped, (found) => `\\u00${found.charCodeAt(0).toString(16)}`);
  }
  const inner = (item: Json): string => indentJson(item, step, escaped, indent + step);
  const [opener, closer] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map(inner)
    : Array.from(value, ([key, item]) => `${inner(key)}: ${inner(item)}`);
  if (items.length === 0) return opener + closer;
  return `${opener}\n${items.map((item) => indent + step + item).join(",\n")}\n${indent}${closer}`;
}

/** Sorts metadata by name, and drops the `reserved` headers, which the tool's gRPC library does not expose. */
export function sortedPairs(pairs: HeaderList, reserved: RegExp): HeaderList {
  return pairs.filter(([name]) => !reserved.test(name)).sort(([a], [b]) => compareText(a, b));
}

/** Writes to standard error. Line breaks and tabs stay, as they are part of the layout. */
export function noteText(text: string): void {
  process.stderr.write(text.replace(/[^\n\t]+/g, printable));
}
