import { printable } from "../bytes/printable.ts";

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
export class InspectError extends Error {
  override readonly name = "InspectError";

  constructor(
    readonly code: InspectErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** An error that names the line and column of `index`. */
export function textError(
  text: string,
  index: number,
  problem: string,
  code: InspectError["code"] = "invalid-text",
): InspectError {
  let line = 1;
  let lineStart = text.startsWith("\ufeff") ? 1 : 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < index; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return new InspectError(code, `line ${line}, column ${index - lineStart + 1}: ${printable(problem)}`);
}
