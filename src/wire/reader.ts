import { type ByteInput, toBytes } from "../bytes/view.ts";
import { WireError, within } from "./error.ts";
import { type DepthOptions, LEN, MAX_DEPTH, SGROUP, WIRE_TYPE_NAMES, type WireType } from "./format.ts";
import { tooDeep } from "./input.ts";
import { readPacked } from "./read-packed.ts";
import { readString } from "./read-string.ts";
import { nextTag, skipGroup, skipValue } from "./read-tag.ts";
import { readBytes, readScalar } from "./read-value.ts";
import { readLength, readVarint32 } from "./read-varint.ts";
import { Kind, type PackableType, packableKind, type ScalarValue, wireTypeOf } from "./scalars.ts";

/** What a reader holds when its value has been read. No tag is 0, as no field has that number. */
const NO_TAG = 0;

/**
 * Walks the fields of a message in wire order, with no schema.
 * @example
 * const reader = new Reader(bytes);
 * while (reader.next()) if (reader.field === 2) console.log(reader.string());
 */
export class Reader {
  /** The number of the field that `next()` moved to. */
  field = 0;
  /** That field's wire type. */
  wireType: WireType = 0;
  /** Where the next unread byte is, counted from the start of the outermost message. */
  offset = 0;
  /** @internal */
  source: Uint8Array;
  /** @internal */
  end: number;
  private unread = NO_TAG;
  private depth = 0;
  private maxDepth: number;
  private parent: Reader | undefined = undefined;
  private parentField = 0;

  constructor(bytes: ByteInput, options?: DepthOptions) {
    this.source = toBytes(bytes);
    this.end = this.source.length;
    this.maxDepth = options?.maxDepth ?? MAX_DEPTH;
  }

  /** Moves to the next field, skipping a value that was left unread. False at the end of the message. */
  next(): boolean {
    try {
      if (this.unread !== NO_TAG) skipValue(this, this.unread, this.depth, this.maxDepth);
      this.field = 0;
      this.unread = NO_TAG;
      const tag = nextTag(this, 0);
      this.unread = tag;
      this.field = tag >>> 3;
      this.wireType = (tag & 7) as WireType;
      return tag !== NO_TAG;
    } catch (error) {
      throw this.locate(error, this.field);
    }
  }

  /** A varint, as a signed 32-bit number. Enums are read this way too. */
  int32(): number {
    return this.scalar(Kind.Int32) as number;
  }

  /** A varint, as an unsigned 32-bit number. */
  uint32(): number {
    return this.scalar(Kind.Uint32) as number;
  }

  /** A zigzag varint of 32 bits. */
  sint32(): number {
    return this.scalar(Kind.Sint32) as number;
  }

  /** A varint: true unless it is zero. */
  bool(): boolean {
    return this.scalar(Kind.Bool) as boolean;
  }

  /** A varint, as a signed 64-bit number. */
  int64(): bigint {
    return this.scalar(Kind.Int64) as bigint;
  }

  /** A varint, as an unsigned 64-bit number. */
  uint64(): bigint {
    return this.scalar(Kind.Uint64) as bigint;
  }

  /** A zigzag varint of 64 bits. */
  sint64(): bigint {
    return this.scalar(Kind.Sint64) as bigint;
  }

  /** Four bytes, unsigned. */
  fixed32(): number {
    return this.scalar(Kind.Fixed32) as number;
  }

  /** Four bytes, signed. */
  sfixed32(): number {
    return this.scalar(Kind.Sfixed32) as number;
  }

  /** Four bytes of IEEE 754. */
  float(): number {
    return this.scalar(Kind.Float) as number;
  }

  /** Eight bytes, unsigned. */
  fixed64(): bigint {
    return this.scalar(Kind.Fixed64) as bigint;
  }

  /** Eight bytes, signed. */
  sfixed64(): bigint {
    return this.scalar(Kind.Sfixed64) as bigint;
  }

  /** Eight bytes of IEEE 754. */
  double(): number {
    return this.scalar(Kind.Double) as number;
  }

  /** UTF-8 text. Invalid UTF-8 is an error. */
  string(): string {
    return this.scalar(Kind.String) as string;
  }

  /** A view of the input, not a copy. */
  bytes(): Uint8Array {
    return this.scalar(Kind.Bytes) as Uint8Array;
  }

  /** A reader for a nested message. This reader moves past it at once. */
  message(): Reader {
    try {
      this.expect(LEN);
      const end = readLength(this);
      const child = this.child(this.offset, end);
      this.offset = end;
      return child;
    } catch (error) {
      throw this.locate(error, this.field);
    }
  }

  /** A reader for a group's fields. This reader moves past its end tag at once. */
  group(): Reader {
    try {
      this.expect(SGROUP);
      return this.child(this.offset, skipGroup(this, this.field, this.depth + 1, this.maxDepth));
    } catch (error) {
      throw this.locate(error, this.field);
    }
  }

  /** The values of a packed run. As writers may also send them one to a field, such a field is a run of one. */
  packed<T extends PackableType>(type: T): ScalarValue<T>[] {
    const kind = packableKind(type);
    if (this.wireType !== LEN) return [this.scalar(kind) as ScalarValue<T>];
    try {
      this.expect(LEN);
      return readPacked(this, kind) as ScalarValue<T>[];
    } catch (error) {
      throw this.locate(error, this.field);
    }
  }

  private scalar(kind: Kind): ScalarValue {
    try {
      this.expect(wireTypeOf(kind));
      // The commonest kinds pass by the switch, which is too large for engines to inline.
      if (kind === Kind.String) return readString(this);
      if (kind === Kind.Bytes) return readBytes(this);
      if (kind === Kind.Uint32) return readVarint32(this) >>> 0;
      return readScalar(this, kind);
    } catch (error) {
      throw this.locate(error, this.field);
    }
  }

  private expect(wireType: WireType): void {
    if (this.unread === NO_TAG || this.wireType !== wireType) throw this.unexpected(wireType);
    this.unread = NO_TAG;
  }

  private unexpected(wireType: WireType): WireError {
    if (this.unread === NO_TAG) return new WireError("misuse", "no value to read: call next() first", this.offset);
    const problem = `expected wire type ${WIRE_TYPE_NAMES[wireType]}, found ${WIRE_TYPE_NAMES[this.wireType]}`;
    return new WireError("wrong-wire-type", problem, this.offset);
  }

  private child(start: number, end: number): Reader {
    if (this.depth >= this.maxDepth) {
      this.offset = end;
      throw tooDeep(this.maxDepth, start);
    }
    const child = new Reader(this.source);
    child.offset = start;
    child.end = end;
    child.depth = this.depth + 1;
    child.maxDepth = this.maxDepth;
    child.parent = this;
    child.parentField = this.field;
    return child;
  }

  private locate(error: unknown, field: number): unknown {
    const located = field ? within(field, error) : error;
    return this.parent ? this.parent.locate(located, this.parentField) : located;
  }
}
