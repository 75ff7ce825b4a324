// A vector file that is given as an object. JSON.stringify would turn NaN into null and a Map into {}, and the vector
// would then pass without its value having been checked.
import { describe, kindOf } from "../../support/describe.ts";
import { type Json, JsonNumber, MAX_JSON_DEPTH } from "../../syntax/json.ts";
import { InspectError } from "../error.ts";

/** What has no JSON form is left out, except inside a `value`, where it is an error. */
export function jsonOfObject(source: unknown, isInValue = false, ancestors: unknown[] = []): Json | undefined {
  if (ancestors.length > MAX_JSON_DEPTH || ancestors.includes(source)) {
    throw new InspectError("invalid-input", "the object has no JSON form; it may contain itself");
  }
  if (source === undefined || source === null || typeof source === "string" || typeof source === "boolean") {
    return source;
  }
  if (typeof source === "bigint") return `${source}`;
  if (Object.is(source, -0)) return new JsonNumber("-0");
  if (typeof source === "number") return Number.isFinite(source) ? new JsonNumber(`${source}`) : `${source}`;

  const inside = [...ancestors, source];
  const kind = kindOf(source);
  if (kind === "Set" || kind.endsWith("Array")) {
    return Array.from(itemsOf(source as Iterable<unknown>), (item) => jsonOfObject(item, isInValue, inside) ?? null);
  }
  const { toJSON } = source as { toJSON?: unknown };
  const replacement = typeof toJSON === "function" ? toJSON.call(source) : source;
  if (replacement === null && isInValue) throw noJsonForm(source);
  if (replacement !== source) return jsonOfObject(replacement, isInValue, inside);
  if (kind !== "Map" && kind !== "Object") {
    if (isInValue) throw noJsonForm(source);
    return undefined;
  }
  const object = new Map<string, Json>();
  for (const [key, item] of kind === "Map" ? (source as Map<unknown, unknown>) : Object.entries(source)) {
    // The file is at depth 0, its list at 1, and each vector at 2.
    const json = jsonOfObject(item, isInValue || (ancestors.length === 2 && key === "value"), inside);
    if (json !== undefined) object.set(String(key), json);
  }
  return object;
}

/** A typed array whose buffer is detached cannot be read. */
function itemsOf(list: Iterable<unknown>): unknown[] {
  try {
    return [...list];
  } catch {
    throw noJsonForm(list);
  }
}

function noJsonForm(source: unknown): InspectError {
  return new InspectError("invalid-vectors", `a value holds ${describe(source)}, which has no JSON form`);
}
