import { readLimit } from "../arguments.ts";
import { InspectError } from "../error.ts";

/** One allowance for all layers and frames of an input, so that many small bombs count as one large one. */
export interface Budget {
  readonly maxBytes: number;
  used: number;
}

export const MAX_INPUT_BYTES = 268_435_456;

export function createBudget(maxBytes = MAX_INPUT_BYTES): Budget {
  return { maxBytes: readLimit("maxBytes", maxBytes), used: 0 };
}

export function tooLarge({ maxBytes }: Budget): InspectError {
  const limit = { option: "maxBytes", value: maxBytes };
  return new InspectError("too-large", `the input expands to over the limit of ${maxBytes} bytes`, { limit });
}

export function spend(budget: Budget, size: number): void {
  budget.used += size;
  if (budget.used > budget.maxBytes) throw tooLarge(budget);
}
