// Decoding fills in defaults, so two bytes can become a message with thousands of properties. This limit keeps the
// memory of a result in proportion to its input.
import { checkLimit, type Refuse } from "../support/options.ts";
import { WireError } from "../wire/error.ts";

export interface FieldLimitOptions {
  /** How many fields with defaults the decoded messages may have in all. By default a million plus 64 for each byte of input. */
  maxFields?: number;
}

export function maxFieldsOf(options: FieldLimitOptions | undefined, inputLength: number, refuse: Refuse): number {
  return checkLimit("maxFields", options?.maxFields ?? 1_000_000 + 64 * inputLength, refuse);
}

export function tooManyFields(maxFields: number, offset?: number): WireError {
  const problem = `with their defaults, the messages have more fields than the limit of ${maxFields}`;
  return new WireError("too-large", problem, offset, "", { option: "maxFields", value: maxFields });
}
