/** Names a wrong value in an error. Text and objects are named by kind alone, as they may hold a secret. */
export function describe(value: unknown): string {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean" || value == null) {
    return String(value);
  }
  const kind = kindOf(value);
  return `${"AEIO".includes(kind[0]) ? "an" : "a"} ${typeof value === "object" ? kind : typeof value}`;
}

/** "Array", "Map", "Object" and so on. Unlike `instanceof`, it holds for values from another realm. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
