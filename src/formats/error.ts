import { BarewireError, type Limit } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import { guardSize } from "../support/size.ts";
import { guardStack } from "../support/stack.ts";
import type { Place } from "../syntax/place.ts";

/** The values of `SchemaError.code`. */
export type SchemaErrorCode =
  | "invalid-proto"
  | "invalid-descriptor"
  | "missing-import"
  /** A name is not in the schema, or is ambiguous. */
  | "unknown-symbol"
  | "invalid-json"
  | "invalid-text"
  /** A value cannot be represented in JSON, such as a Timestamp after the year 9999. */
  | "invalid-value"
  /** An option or an argument that is mistyped or out of range. */
  | "invalid-option"
  | "too-deep"
  | "too-large";

/** The location of a `SchemaError`: a file, a line and column, or a path of fields. */
export interface ErrorPlace {
  file?: string;
  line?: number;
  column?: number;
  path?: string;
}

/** An option that would fix an error. The command uses this to suggest its own flag instead. */
export interface Remedy {
  option: "protoNames" | "types";
  /** False if the option should be left out. */
  isWanted: boolean;
  /** The problem, described without mentioning the option. */
  problem: string;
}

/** Thrown for an invalid schema, JSON or text format. A value that a codec rejects throws a `WireError` instead. */
export class SchemaError extends BarewireError<SchemaErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "SchemaError";
  }

  override readonly name = "SchemaError";
  readonly file?: string;
  /** Counted from 1, as `column` is. */
  readonly line?: number;
  readonly column?: number;
  /** The fields that lead to a wrong value, such as "items[2].id", or the symbol of a wrong descriptor. */
  readonly path?: string;

  /** The message without the location. */
  readonly reason: string;
  /** @internal */
  declare readonly remedy?: Remedy;

  constructor(code: SchemaErrorCode, reason: string, place: ErrorPlace = {}, limit?: Limit) {
    super(code, printable([...placeParts(place), reason].join(": ")), { limit });
    this.reason = limit ? this.message.slice(printable([...placeParts(place), ""].join(": ")).length) : reason;
    Object.assign(this, place);
  }

  /** @internal */
  override withPath(path: string): Error {
    return withRemedy(new SchemaError(this.code, this.reason, { path }, this.limit), this.remedy);
  }
}

export function placeParts({ file, line, column, path }: ErrorPlace): string[] {
  const position = line && (file ? `${file}:${line}:${column}` : `line ${line}, column ${column}`);
  return [position || file, path].filter((part): part is string => Boolean(part));
}

export function withRemedy(error: Error, remedy: Remedy | undefined): Error {
  return remedy ? Object.assign(error, { remedy }) : error;
}

export function tooDeep(maxDepth: number, place?: Place): SchemaError {
  const limit = { option: "maxDepth", value: maxDepth };
  return new SchemaError("too-deep", `nesting is over the limit of ${maxDepth}`, place, limit);
}

/** Runs a conversion, and reports the limits of the platform's stack and strings as our own errors. */
export function guardConversion<Result>(convert: () => Result): Result {
  return guardSize(SchemaError, () => guardStack(SchemaError, convert));
}

export function invalidOption(problem: string): SchemaError {
  return new SchemaError("invalid-option", problem);
}
