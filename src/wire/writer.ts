import { finishOutput, takeBuffer, writeRaw } from "../bytes/output.ts";
import { type ByteInput, type Bytes, toBytes, viewOf } from "../bytes/view.ts";
import { invalidValue, WireError, within } from "./error.ts";
import { beginLength, endLength } from "./length.ts";
import type { Int64Input } from "./numbers.ts";
import { checkList, packableKind, writePacked } from "./packed.ts";
import { Kind, type PackableType, type ScalarInput, wireTypeOfKind } from "./scalar-types.ts";
import { writeScalar } from "./scalars.ts";
import { writeString } from "./string.ts";
import { EGROUP, isFieldNumber, LEN, MAX_FIELD_NUMBER, SGROUP, VARINT, type WireType, writeTag } from "./tag.ts";
import { writeVarint32 } from "./varint.ts";

/**
 * Builds a message field by field, with no schema. It writes exactly what it is told, in that order, zeros and
 * empty strings too. A call that throws writes nothing.
 * @example new Writer().int32(1, 150).string(2, "hi").finish() // 08 96 01 12 02 68 69
 */
export class Writer {
  /** @internal */
  buffer = takeBuffer();
  /** @internal */
  length = 0;
  private depth = 0;

  /** A varint; a negative number takes ten bytes. Enums are written this way too. */
  int32(field: number, value: number): this {
    return this.varint(field, Kind.Int32, value);
  }

  /** A varint from 0 to 2^32-1. */
  uint32(field: number, value: number): this {
    return this.varint(field, Kind.Uint32, value);
  }

  /** A zigzag varint of 32 bits, short for small numbers of either sign. */
  sint32(field: number, value: number): this {
    return this.scalar(field, Kind.Sint32, value);
  }

  /** A varint, 0 or 1. */
  bool(field: number, value: boolean): this {
    return this.scalar(field, Kind.Bool, value);
  }

  /** A varint; a negative number takes ten bytes. */
  int64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Int64, value);
  }

  /** A varint from 0 to 2^64-1. */
  uint64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Uint64, value);
  }

  /** A zigzag varint of 64 bits. */
  sint64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Sint64, value);
  }

  /** Four bytes, unsigned. */
  fixed32(field: number, value: number): this {
    return this.scalar(field, Kind.Fixed32, value);
  }

  /** Four bytes, signed. */
  sfixed32(field: number, value: number): this {
    return this.scalar(field, Kind.Sfixed32, value);
  }

  /** Four bytes of IEEE 754, rounded to the nearest. */
  float(field: number, value: number): this {
    return this.scalar(field, Kind.Float, value);
  }

  /** Eight bytes, unsigned. */
  fixed64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Fixed64, value);
  }

  /** Eight bytes, signed. */
  sfixed64(field: number, value: Int64Input): this {
    return this.scalar(field, Kind.Sfixed64, value);
  }

  /** Eight bytes of IEEE 754. */
  double(field: number, value: number): this {
    return this.scalar(field, Kind.Double, value);
  }

  /** A length, then UTF-8. A lone surrogate is written as U+FFFD. */
  string(field: number, value: string): this {
    // A fast path for `scalar`, which is left to refuse what is no string.
    if (typeof value !== "string") return this.scalar(field, Kind.String, value);
    this.tag(field, LEN);
    writeString(this, value);
    return this;
  }

  /** A length, then the bytes. */
  bytes(field: number, value: ByteInput): this {
    return this.scalar(field, Kind.Bytes, value);
  }

  /** A nested message: a function that writes its fields, or its finished bytes. */
  message(field: number, content: ((writer: Writer) => unknown) | ByteInput): this {
    if (typeof content !== "function") return this.bytes(field, content);
    const fieldStart = this.tag(field, LEN);
    const start = beginLength(this);
    this.nest(field, fieldStart, content);
    endLength(this, start);
    return this;
  }

  /** A group: fields between a start tag and an end tag, with no length. */
  group(field: number, content: ((writer: Writer) => unknown) | ByteInput): this {
    this.nest(field, this.tag(field, SGROUP), typeof content === "function" ? content : () => this.raw(content));
    this.tag(field, EGROUP);
    return this;
  }

  /** Numbers under one tag and one length. An empty list gives an empty run. */
  packed<T extends PackableType>(field: number, type: T, values: ArrayLike<ScalarInput<T>>): this {
    const fieldStart = this.tag(field, LEN);
    try {
      writePacked(this, packableKind(type), checkList(values));
    } catch (error) {
      throw this.undo(field, fieldStart, error);
    }
    return this;
  }

  /** The bytes as they are, with no tag and no length. */
  raw(bytes: ByteInput): this {
    writeRaw(this, toBytes(bytes));
    return this;
  }

  /** The message, in a buffer of exactly its size that belongs to the caller. The writer is then empty again. */
  finish(): Bytes {
    this.checkOutermost();
    return finishOutput(this);
  }

  /** The message without a copy. It holds only until the next call on this writer. */
  view(): Bytes {
    this.checkOutermost();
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
    this.tag(field, VARINT);
    writeVarint32(this, value);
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
    if (!isFieldNumber(field)) throw invalidValue(`a field number from 1 to ${MAX_FIELD_NUMBER}`, field);
    const fieldStart = this.length;
    writeTag(this, field, wireType);
    return fieldStart;
  }

  private nest(field: number, fieldStart: number, write: (writer: Writer) => unknown): void {
    this.depth++;
    try {
      const start = this.length;
      const result = write(this);
      if (result !== undefined && result !== this) this.checkResult(result, this.length > start);
    } catch (error) {
      throw this.undo(field, fieldStart, error);
    } finally {
      this.depth--;
    }
  }

  /** What a nested function returns is not used, so a result that looks like its content would be lost in silence. */
  private checkResult(result: unknown, hasWritten: boolean): void {
    if (result instanceof Promise) throw new WireError("misuse", "the function must not be async");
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
