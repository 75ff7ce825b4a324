import { strayOption } from "../support/nearest.ts";
import { IntentError } from "./error.ts";

/** A misspelt `idempotencyKey` would otherwise make another payment, and a misspelt `expect` skip its check. */
export function checkKeys(options: object, known: string[]): void {
  const problem = strayOption(options, known);
  if (problem) throw new IntentError("invalid-option", problem);
}
