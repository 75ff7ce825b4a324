import { kindOf } from "./describe.ts";

/** What `JSON.parse` can return. */
export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;

/** An object whose values are all JSON values. */
export interface JsonObject {
  [key: string]: JsonValue;
}

/** An object literal of any realm, or an object with no prototype. An instance of a class is neither. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return kindOf(value) === "Object" && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
}
