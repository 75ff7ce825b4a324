import { BarewireError } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import { type Place, placeOf } from "../syntax/place.ts";

export type InspectErrorCode =
  /** Text in one of the notations, or a value, that cannot be turned into bytes. */
  | "invalid-text"
  /** Input that is not in the form that was named, such as broken gzip or a cut frame. */
  | "invalid-input"
  | "invalid-path"
  | "invalid-vectors"
  | "invalid-option"
  | "too-deep"
  | "too-large";

/** Input that the tools cannot use. Bytes that are no protobuf raise a `WireError` instead. */
export class InspectError extends BarewireError<InspectErrorCode> {
  override readonly name = "InspectError";
}

export function invalidOption(problem: string): InspectError {
  return new InspectError("invalid-option", problem);
}

/** An error that names the line and column of `index`. */
export function textError(text: string, index: number, problem: string): InspectError {
  return errorAt(problem, placeOf(text, index), false);
}

export function errorAt(problem: string, place: Place | undefined, tooDeep: boolean): InspectError {
  const position = place ? `line ${place.line}, column ${place.column}: ` : "";
  return new InspectError(tooDeep ? "too-deep" : "invalid-text", position + printable(problem));
}
