import { describe } from "../support/describe.ts";
import { BarewireError, type Limit } from "../support/error.ts";

/** The values of `WireError.code`. */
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
  | "invalid-option"
  | "misuse";

/** Thrown for malformed bytes, and for a value that cannot be encoded. */
export class WireError extends BarewireError<WireErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "WireError";
  }

  override readonly name = "WireError";
  /** The message without the path and the offset. */
  readonly reason: string;

  /**
   * @param offset Where in the input the bad tag or value starts. Undefined when writing.
   * @param path The fields that lead there: numbers ("5.1") without a schema, and keys ("items[2].id") with one.
   * If the bytes lack a field that the schema requires, it is the message's type and the field's key ("Item.id").
   */
  constructor(
    code: WireErrorCode,
    reason: string,
    readonly offset?: number,
    readonly path = "",
    limit?: Limit,
  ) {
    const place = [path && `field ${path}`, offset === undefined ? "" : `offset ${offset}`].filter(Boolean).join(", ");
    const prefix = place && `${place}: `;
    super(code, prefix + reason, { limit });
    // The base class may end the message with the limit's option, as in " (maxDepth)". The reason includes that.
    this.reason = this.message.slice(prefix.length);
  }

  /** @internal */
  override withPath(path: string): WireError {
    return new WireError(this.code, this.reason, this.offset, path, this.limit);
  }
}

export function invalidValue(expected: string, found: unknown): WireError {
  return new WireError("invalid-value", `expected ${expected}, found ${describe(found)}`);
}

export function invalidOption(problem: string): WireError {
  return new WireError("invalid-option", problem);
}
