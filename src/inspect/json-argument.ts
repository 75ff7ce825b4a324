// A vector file or a typedef may be given as JSON text or as an object. JSON.stringify would turn NaN into null and a
// Map into {}, and a vector would then pass without its value having been checked.
import { describe, kindOf } from "../support/describe.ts";
import { guardStack } from "../support/stack.ts";
import { type Json, JsonNumber, MAX_JSON_DEPTH } from "../syntax/json.ts";
import { type JsonPath, objectToJson } from "../syntax/object-to-json.ts";
import { InspectError, invalidInput } from "./error.ts";
import { parseJson } from "./notation/syntax.ts";

interface ArgumentRules {
  /** A value with no JSON form, such as a function, is left out. Where this is true, it is an error instead. */
  mustKeep?(path: JsonPath): boolean;
}

export function readJsonArgument(source: string | object, { mustKeep }: ArgumentRules = {}): Json {
  if (typeof source !== "object") return parseJson(source);
  const circular = (): Error => invalidInput("the object has no JSON form; it may contain itself");

  function replace(value: unknown, path: JsonPath): unknown {
    if (path.length >= MAX_JSON_DEPTH && typeof value === "object" && value !== null) {
      throw new InspectError("too-deep", `nesting is over the limit of ${MAX_JSON_DEPTH}`);
    }
    if (value == null || typeof value === "string" || typeof value === "boolean" || Object.is(value, -0)) return value;
    // As in ProtoJSON, 64-bit integers, NaN and the infinities are strings.
    if (typeof value === "bigint") return `${value}`;
    if (typeof value === "number") return Number.isFinite(value) ? new JsonNumber(`${value}`) : `${value}`;
    const kind = kindOf(value);
    if (kind === "Set" || kind.endsWith("Array")) return itemsOf(value as Iterable<unknown>);
    const { toJSON } = value as { toJSON?: unknown };
    const replacement = typeof toJSON === "function" ? toJSON.call(value) : value;
    // An invalid Date gives null.
    if (replacement === null && mustKeep?.(path)) throw noJsonForm(value);
    if (replacement !== value) return replace(replacement, path);
    // A class that implements ReadonlyMap may keep its entries in private.
    const isMapLike = Symbol.iterator in Object(value) && typeof (value as Map<unknown, unknown>).get === "function";
    if (kind === "Map" || (kind === "Object" && isMapLike)) return new Map(value as Map<unknown, unknown>);
    if (kind === "Object") return value;
    if (mustKeep?.(path)) throw noJsonForm(value);
    return undefined;
  }

  return guardStack(InspectError, () => (objectToJson(source, { replace, circular }) ?? null) as Json);
}

/** A typed array whose buffer is detached cannot be read. */
function itemsOf(list: Iterable<unknown>): unknown[] {
  try {
    return [...list];
  } catch {
    throw noJsonForm(list);
  }
}

function noJsonForm(value: unknown): InspectError {
  return new InspectError("invalid-vectors", `a value holds ${describe(value)}, which has no JSON form`);
}
