import { suggest } from "../bytes/nearest.ts";
import { IntentError } from "./error.ts";

/** A misspelt `idempotencyKey` would otherwise make another payment, and a misspelt `expect` skip its check. */
export function checkKeys(options: object, known: string[]): void {
  if (typeof options !== "object" || options === null)
    throw new IntentError("invalid-option", "expected an object of options");
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined) {
    throw new IntentError("invalid-option", `there is no option ${JSON.stringify(stray)}${suggest(stray, known)}`);
  }
}
