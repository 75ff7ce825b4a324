import { finishOutput, keepBuffer, takeBuffer, writeRaw } from "../bytes/output.ts";
import { type ByteInput, type Bytes, toBytes, viewOf } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { invalidValue, WireError } from "./error.ts";
import { beginLengthField, writeStringField, writeVarintField } from "./fast/short-fields.ts";
import { endLength } from "./length.ts";
import type { Int64Input } from "./numbers.ts";
import { checkList, writePacked } from "./packed.ts";
import { Kind, type PackableType, packableKind, type ScalarInput, wireTypeOfKind } from "./scalar-types.ts";
import { writeScalar } from "./scalars.ts";
import { EGROUP, LEN, MAX_FIELD_NUMBER, makeTag, SGROUP, VARINT, type WireType } from "./tag.ts";
import { writeVarint32 } from "./varint.ts";

/**
 * Writes a message field by field, without a schema. Fields are written in the order of the calls, even if they are
 * zero or empty. A call that throws writes nothing.
 * @example new Writer().int32(1, 150).string(2, "hi").finish() // 08 96 01 12 02 68 69
 */
export class Writer {
  /** @internal */
  buffer = takeBuffer();
  /** @internal */
  length = 0;
  private depth = 0;
  /** The buffer that `view` last showed. The caller can keep or transfer it, so no other output may get it. */
  private viewed: Bytes | undefined = undefined;

  /** Writes a signed 32-bit integer or an enum as a varint. A negative number takes ten bytes. */
  int32(field: number, value: number): this {
    return this.varint(field, Kind.Int32, value);
  }

  /** Writes an integer from 0 to 2^32-1 as a varint. */
  uint32(field: number, value: number): this {
    return this.varint(field, Kind.Uint32, value);
  }

  /** Writes a signed 32-bit integer as a zigzag varint, which is short for small numbers of either sign. */
  sint32(field: number, value: number): this {
    return this.scalar(field, Kind.Sint32, value);
  }

  /** Writes a boolean as the varint 0 or 1. */
  bool(field: number, value: boolean): this {
    return this.scalar(field, Kind.Bool, value);
  }

  /** Writes a signed 64-bit integer as a varint. A negative number takes ten bytes. */
  int64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Int64, value);
  }

  /** Writes an integer from 0 to 2^64-1 as a varint. */
  uint64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Uint64, value);
  }

  /** Writes a signed 64-bit integer as a zigzag varint. */
  sint64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Sint64, value);
  }

  /** Writes an unsigned integer in four bytes. */
  fixed32(field: number, value: number): this {
    return this.scalar(field, Kind.Fixed32, value);
  }

  /** Writes a signed integer in four bytes. */
  sfixed32(field: number, value: number): this {
    return this.scalar(field, Kind.Sfixed32, value);
  }

  /** Writes a number in four bytes, rounded to the nearest IEEE 754 float. */
  float(field: number, value: number): this {
    return this.scalar(field, Kind.Float, value);
  }

  /** Writes an unsigned integer in eight bytes. */
  fixed64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Fixed64, value);
  }

  /** Writes a signed integer in eight bytes. */
  sfixed64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Sfixed64, value);
  }

  /** Writes a number in eight bytes, as an IEEE 754 double. */
  double(field: number, value: number): this {
    return this.scalar(field, Kind.Double, value);
  }

  /** Writes a string as UTF-8, preceded by its length. A lone surrogate is written as U+FFFD. */
  string(field: number, value: string): this {
    // A fast path for `scalar`, which still rejects a value that is not a string.
    if (typeof value !== "string") return this.scalar(field, Kind.String, value);
    writeStringField(this, checkedTag(field, LEN), value);
    return this;
  }

  /** Writes bytes, preceded by their length. */
  bytes(field: number, value: ByteInput): this {
    return this.scalar(field, Kind.Bytes, value);
  }

  /** Writes a nested message. `content` is its encoded bytes, or a synchronous callback that writes its fields. */
  message(field: number, content: ((writer: Writer) => unknown) | ByteInput): this {
    if (typeof content !== "function") return this.bytes(field, content);
    const fieldStart = this.length;
    const start = beginLengthField(this, checkedTag(field, LEN));
    this.nest(field, fieldStart, content);
    endLength(this, start);
    return this;
  }

  /** Writes a group, which has a start tag and an end tag instead of a length. `content` is as for `message`. */
  group(field: number, content: ((writer: Writer) => unknown) | ByteInput): this {
    this.nest(field, this.tag(field, SGROUP), typeof content === "function" ? content : () => this.raw(content));
    this.tag(field, EGROUP);
    return this;
  }

  /** Writes a packed repeated field, with one tag and one length. An empty list is written with length 0. */
  packed<T extends PackableType>(field: number, type: T, values: ArrayLike<ScalarInput<T>>): this {
    const fieldStart = this.tag(field, LEN);
    try {
      writePacked(this, packableKind(type), checkList(values));
    } catch (error) {
      throw this.undo(field, fieldStart, error);
    }
    return this;
  }

  /** Appends bytes unchanged, with no tag and no length. */
  raw(bytes: ByteInput): this {
    writeRaw(this, toBytes(bytes));
    return this;
  }

  /** Returns the message in a buffer of its exact size, which belongs to the caller. Empties the writer. */
  finish(): Bytes {
    this.checkOutermost();
    if (this.buffer !== this.viewed) return finishOutput(this);
    const bytes = this.view().slice();
    this.length = 0;
    return bytes;
  }

  /** Returns the message without copying it. The result is valid only until the next call on this writer. */
  view(): Bytes {
    this.checkOutermost();
    if (this.length === 0) return new Uint8Array(0);
    if (this.buffer !== this.viewed) this.viewed = keepBuffer(this);
    return this.buffer.subarray(0, this.length);
  }

  /** Empties the writer and keeps its buffer. */
  reset(): this {
    this.checkOutermost();
    this.length = 0;
    return this;
  }

  /** A fast path for `scalar`: int32 and uint32 write 0 to 2^31-1 alike, and that cannot fail. */
  private varint(field: number, kind: Kind, value: number): this {
    if (typeof value !== "number" || (value & 0x7fffffff) !== value) return this.scalar(field, kind, value);
    writeVarintField(this, checkedTag(field, VARINT), value);
    return this;
  }

  private scalar(field: number, kind: Kind, value: unknown): this {
    const fieldStart = this.tag(field, wireTypeOfKind(kind));
    try {
      writeScalar(this, kind, value);
    } catch (error) {
      throw this.undo(field, fieldStart, error);
    }
    return this;
  }

  /** Writes a tag. Returns where it starts, which is where `undo` goes back to. */
  private tag(field: number, wireType: WireType): number {
    const fieldStart = this.length;
    writeVarint32(this, checkedTag(field, wireType));
    return fieldStart;
  }

  private nest(field: number, fieldStart: number, write: (writer: Writer) => unknown): void {
    this.depth++;
    try {
      const start = this.length;
      const result = write(this);
      if (result !== undefined && result !== this) this.checkResult(result, this.length > start);
    } catch (error) {
      this.depth--;
      throw this.undo(field, fieldStart, error);
    }
    this.depth--;
  }

  /** A callback's return value is ignored. If it looks like the nested content, throw rather than lose it silently. */
  private checkResult(result: unknown, hasWritten: boolean): void {
    if (typeof (result as PromiseLike<unknown>)?.then === "function") {
      throw new WireError("misuse", "the function must not be async");
    }
    const results = [result].flat();
    // As in `() => new Writer().int32(1, 5)`. The other writer may be from another copy of the package.
    const usedOtherWriter = results.some((item) => item !== this && typeof (item as Writer)?.sfixed64 === "function");
    // As in `() => Point.encode(point)`.
    const onlyReturnedBytes = !hasWritten && results.some(viewOf);
    if (usedOtherWriter || onlyReturnedBytes) {
      throw new WireError("misuse", "the function must write to the writer that it is given; pass bytes in its place");
    }
  }

  private undo(field: number, fieldStart: number, error: unknown): unknown {
    this.length = fieldStart;
    return within(field, error);
  }

  private checkOutermost(): void {
    if (this.depth > 0) throw new WireError("misuse", "finish, view and reset are for the outermost message");
  }
}

function checkedTag(field: number, wireType: WireType): number {
  // This is `isFieldNumber` without the call.
  const isValid = typeof field === "number" && (field & MAX_FIELD_NUMBER) === field && field !== 0;
  return isValid ? makeTag(field, wireType) : refuseFieldNumber(field);
}

/** This is a function of its own so that `checkedTag` stays small enough to be inlined. */
function refuseFieldNumber(field: number): never {
  throw invalidValue(`a field number from 1 to ${MAX_FIELD_NUMBER}`, field);
}
