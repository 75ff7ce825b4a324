import { checkStack } from "../support/stack.ts";
import { type JsonInput, JsonNumber } from "./json.ts";

/** The keys and indexes that lead from the root to a value. */
export type JsonPath = readonly (string | number)[];

export interface ObjectRules {
  /**
   * Called for each value, like the replacer of `JSON.stringify`. It returns a JSON scalar, or an array, a Map or an
   * object to descend into. Undefined leaves a property out, and is null in a list.
   */
  replace(value: unknown, path: JsonPath): unknown;
  /** Makes the error for a value that contains itself. */
  circular(path: JsonPath): unknown;
}

/** Converts a JavaScript value to the tree that `readJson` returns for text. */
export function objectToJson(root: unknown, rules: ObjectRules): JsonInput | undefined {
  const path: (string | number)[] = [];
  const ancestors = new Set<unknown>();

  function convert(given: unknown): JsonInput | undefined {
    checkStack(path.length);
    if (ancestors.has(given)) throw rules.circular(path);
    const value = rules.replace(given, path);
    if (Object.is(value, -0)) return new JsonNumber("-0");
    if (typeof value !== "object" || value === null || value instanceof JsonNumber) return value as JsonInput;
    ancestors.add(given);
    // Unlike `map`, `Array.from` visits holes.
    const json = Array.isArray(value)
      ? Array.from(value, (item, index) => convertAt(index, item) ?? null)
      : convertEntries(value instanceof Map ? value : Object.entries(value));
    ancestors.delete(given);
    return json;
  }

  function convertEntries(entries: Iterable<[unknown, unknown]>): JsonInput {
    const object = new Map<string, JsonInput>();
    for (const [key, item] of entries) {
      const json = item === undefined ? undefined : convertAt(String(key), item);
      if (json !== undefined) object.set(String(key), json);
    }
    return object;
  }

  function convertAt(step: string | number, value: unknown): JsonInput | undefined {
    path.push(step);
    const json = convert(value);
    path.pop();
    return json;
  }

  return convert(root);
}
