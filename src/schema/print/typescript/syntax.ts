// Small pieces of TypeScript.
import { braces } from "../lines.ts";

const LINE_WIDTH = 118;

/** Lets a bundler drop a call whose result is unused. The calls among its arguments need their own. */
export const PURE = "/* @__PURE__ */ ";

/** Prints a key of an object literal. `__proto__` must be a computed key, or it would set the prototype. */
export function keyText(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

export function literal(value: unknown): string {
  if (value instanceof Uint8Array) return `${PURE}new Uint8Array([${value.join(", ")}])`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

/** Items between braces, on one line if they fit. */
export function list(before: string, items: string[], after: string): string[] {
  const line = `${before}{ ${items.join(", ")} }${after}`;
  if (line.length <= LINE_WIDTH) return [line];
  const lines = items.map((item) => `${item},`);
  return braces(before, lines, after);
}
