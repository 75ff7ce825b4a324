import { BytesError } from "../bytes/error.ts";
import { BarewireError } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import { type Place, placeOf } from "../syntax/place.ts";

/** The values of `InspectError.code`. */
export type InspectErrorCode =
  /** A value, or text in one of the notations, cannot be converted to bytes. */
  | "invalid-text"
  /** The input is not valid in its format, such as corrupt gzip or a truncated frame. */
  | "invalid-input"
  | "invalid-path"
  | "invalid-vectors"
  | "invalid-option"
  | "too-deep"
  | "too-large";

/** Thrown for input that `barewire/inspect` cannot use. Invalid protobuf throws a `WireError` instead. */
export class InspectError extends BarewireError<InspectErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "InspectError";
  }

  override readonly name = "InspectError";
}

export function invalidOption(problem: string): InspectError {
  return new InspectError("invalid-option", problem);
}

export function invalidInput(problem: string): InspectError {
  return new InspectError("invalid-input", problem);
}

/** An error that names the line and column of `index`. */
export function textError(text: string, index: number, problem: string): InspectError {
  return errorAt(problem, placeOf(text, index), false);
}

export function errorAt(problem: string, place: Place | undefined, tooDeep: boolean): InspectError {
  const position = place ? `line ${place.line}, column ${place.column}: ` : "";
  return new InspectError(tooDeep ? "too-deep" : "invalid-text", position + printable(problem));
}

/** Whether an error is about the input, and is no fault of the program. */
export function isReadingError(error: unknown): error is InspectError | BytesError {
  return error instanceof InspectError || error instanceof BytesError;
}
