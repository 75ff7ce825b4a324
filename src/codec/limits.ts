// Decoding fills in defaults, so two bytes can become a message with thousands of properties. This limit keeps the
// memory of a result in proportion to its input.
import { checkLimit, type Refuse } from "../support/options.ts";
import { WireError } from "../wire/error.ts";

/** The option that limits how many fields are read from one input. */
export interface FieldLimitOptions {
  /**
   * The limit on the total number of fields with defaults in all decoded messages, whether or not they occur in the
   * input. The default is 1,000,000, plus 64 for each input byte.
   */
  maxFields?: number;
}

export function maxFieldsOf(options: FieldLimitOptions | undefined, inputLength: number, refuse: Refuse): number {
  const given = options?.maxFields;
  return given == null ? 1_000_000 + 64 * inputLength : checkLimit("maxFields", given, refuse);
}

export function tooManyFields(maxFields: number, offset?: number): WireError {
  const problem = `with their defaults, the messages have more fields than the limit of ${maxFields}`;
  return new WireError("too-large", problem, offset, "", { option: "maxFields", value: maxFields });
}
