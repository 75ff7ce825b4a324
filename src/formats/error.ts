import { printable } from "../support/printable.ts";
import type { Place } from "../syntax/place.ts";

export type SchemaErrorCode =
  | "invalid-proto"
  | "invalid-descriptor"
  | "missing-import"
  /** A name that the schema does not have, or has more than once. */
  | "unknown-symbol"
  | "invalid-json"
  | "invalid-text"
  /** A value that has no JSON form, such as a Timestamp after the year 9999. */
  | "invalid-value"
  | "too-deep";

export interface ErrorPlace extends Partial<Place> {
  file?: string;
  path?: string;
}

/** A schema, JSON or text format that cannot be used. Values that a codec refuses raise a `WireError` instead. */
export class SchemaError extends Error {
  override readonly name = "SchemaError";
  readonly file?: string;
  /** Counted from 1, as `column` is. */
  readonly line?: number;
  readonly column?: number;
  /** The fields that lead to a wrong value, such as "items[2].id", or the symbol of a wrong descriptor. */
  readonly path?: string;

  /** @param reason What is wrong, without the place. */
  constructor(
    readonly code: SchemaErrorCode,
    readonly reason: string,
    place: ErrorPlace = {},
  ) {
    super(printable([...placeParts(place), reason].join(": ")));
    Object.assign(this, place);
  }
}

function placeParts({ file, line, column, path }: ErrorPlace): string[] {
  const position = line && (file ? `${file}:${line}:${column}` : `line ${line}, column ${column}`);
  return [position || file, path].filter((part): part is string => Boolean(part));
}

/** The same error, seen from one field further out. */
export function inside(step: string, error: unknown): unknown {
  if (!(error instanceof SchemaError)) return error;
  const { code, reason, path = "" } = error;
  return new SchemaError(code, reason, { path: `${step}${path && path[0] !== "[" ? "." : ""}${path}` });
}

export function tooDeep(maxDepth: number): SchemaError {
  return new SchemaError("too-deep", `nesting is over the limit of ${maxDepth} (maxDepth)`);
}
