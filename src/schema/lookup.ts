import { SchemaError } from "../formats/error.ts";
import { lastPart } from "../formats/names.ts";
import { nearest } from "../support/nearest.ts";
import { quote } from "../support/printable.ts";

const MAX_LISTED = 8;

/** The item with this full name, or the only one whose name ends with it. `what` names the kind in an error. */
export function lookUp<Item extends { name: string }>(items: readonly Item[], name: string, what: string): Item {
  if (typeof name !== "string") throw new SchemaError("unknown-symbol", `expected the name of a ${what}`);
  const exact = items.find((item) => item.name === name.replace(/^\./, ""));
  const matches = exact ? [exact] : items.filter((item) => item.name.endsWith(`.${name}`));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new SchemaError("unknown-symbol", `${quote(name)} could be ${list(matches)}; give more of its name`);
  }
  const words = nearest(lastPart(name), new Set(items.map((item) => lastPart(item.name)))).slice(0, MAX_LISTED);
  const near = words.flatMap((word) => items.filter((item) => lastPart(item.name) === word));
  let hint = items.length > 0 ? `there are ${list(items)}` : "there are none";
  if (near.length > 0) hint = `near it: ${list(near)}`;
  throw new SchemaError("unknown-symbol", `there is no ${what} ${quote(name)}; ${hint}`);
}

function list(items: readonly { name: string }[]): string {
  const shown = items.slice(0, MAX_LISTED);
  const names = shown.map((item) => item.name).join(", ");
  return items.length > MAX_LISTED ? `${names} and ${items.length - MAX_LISTED} more` : names;
}

/** Converts gRPC's "/pkg.Service/Method" to "pkg.Service.Method". */
export function dottedName(name: string): string {
  return `${name}`.replace(/^[./]/, "").replace("/", ".");
}
