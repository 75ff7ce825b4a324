export type WireErrorCode =
  | "truncated"
  | "invalid-tag"
  | "invalid-varint"
  | "invalid-utf8"
  | "unmatched-group"
  | "wrong-wire-type"
  | "too-deep"
  | "too-large"
  | "invalid-value"
  | "unknown-key"
  | "missing-field"
  | "invalid-declaration"
  | "misuse";

/** Bytes that cannot be read, or a value that cannot be written. */
export class WireError extends Error {
  override readonly name = "WireError";

  /**
   * @param reason What is wrong, without the place.
   * @param offset Where in the input the bad tag or value starts. Undefined when writing.
   * @param path The fields that lead there: numbers ("5.1") without a codec, and keys ("items[2].id") with one.
   */
  constructor(
    readonly code: WireErrorCode,
    readonly reason: string,
    readonly offset?: number,
    readonly path = "",
  ) {
    const place = [path && `field ${path}`, offset === undefined ? "" : `offset ${offset}`].filter(Boolean).join(", ");
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** The same error, seen from one field further out. Paths are built as an error rises, so success pays nothing. */
export function within(step: string | number, error: unknown): unknown {
  if (!(error instanceof WireError)) return error;
  const { code, reason, offset, path } = error;
  return new WireError(code, reason, offset, `${step}${path && path[0] !== "[" ? "." : ""}${path}`);
}
