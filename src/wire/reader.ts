import { type ByteInput, toBytes } from "../bytes/view.ts";
import { WireError, within } from "./error.ts";
import { type DepthOptions, LEN, MAX_DEPTH, SGROUP, VARINT, WIRE_TYPE_NAMES, type WireType } from "./format.ts";
import { type Memo, newMemo, tooDeep } from "./input.ts";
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
  /** @internal */
  memo: Memo | undefined;
  private unread = NO_TAG;
  private depth: number;
  private maxDepth: number;
  private parent: Reader | undefined;
  private parentField: number;

  constructor(bytes: ByteInput, options?: DepthOptions);
  /** @internal */
  constructor(bytes: ByteInput, options: undefined, parent: Reader);
  constructor(bytes: ByteInput, options?: DepthOptions, parent?: Reader) {
    this.source = parent ? parent.source : toBytes(bytes);
    this.end = parent ? 0 : this.source.length;
    this.memo = parent ? parent.memo : newMemo(this.source);
    this.depth = parent ? parent.depth + 1 : 0;
    this.maxDepth = parent ? parent.maxDepth : (options?.maxDepth ?? MAX_DEPTH);
    this.parent = parent;
    this.parentField = parent ? parent.field : 0;
  }

  /** Moves to the next field, skipping a value that was left unread. False at the end of the message. */
  next(): boolean {
    if (this.unread !== NO_TAG) this.skip();
    this.field = 0;
    const tag = nextTag(this, 0);
    this.unread = tag;
    this.field = tag >>> 3;
    this.wireType = (tag & 7) as WireType;
    return tag !== NO_TAG;
  }

  /** A varint, as a signed 32-bit number. Enums are read this way too. */
  int32(): number {
    return readVarint32(this.expect(VARINT));
  }

  /** A varint, as an unsigned 32-bit number. */
  uint32(): number {
    return readVarint32(this.expect(VARINT)) >>> 0;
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
    return readString(this.expect(LEN));
  }

  /** A view of the input, not a copy. */
  bytes(): Uint8Array {
    return readBytes(this.expect(LEN));
  }

  /** A reader for a nested message. This reader moves past it at once. */
  message(): Reader {
    const end = readLength(this.expect(LEN));
    const start = this.offset;
    this.offset = end;
    return this.child(start, end);
  }

  /** A reader for a group's fields. This reader moves past its end tag at once. */
  group(): Reader {
    return this.child(this.offset, skipGroup(this.expect(SGROUP), this.field, this.depth + 1, this.maxDepth));
  }

  /** The values of a packed run. As writers may also send them one to a field, such a field is a run of one. */
  packed<T extends PackableType>(type: T): ScalarValue<T>[] {
    const kind = packableKind(type);
    return (this.wireType === LEN ? readPacked(this.expect(LEN), kind) : [this.scalar(kind)]) as ScalarValue<T>[];
  }

  /** @internal */
  locate(error: WireError, field = this.field): WireError {
    const inner = field ? (within(field, error) as WireError) : error;
    return this.parent?.locate(inner, this.parentField) ?? inner;
  }

  private scalar(kind: Kind): ScalarValue {
    return readScalar(this.expect(wireTypeOf(kind)), kind);
  }

  private skip(): void {
    skipValue(this, this.unread, this.depth, this.maxDepth);
    this.unread = NO_TAG;
  }

  private expect(wireType: WireType): this {
    if (this.unread === NO_TAG || this.wireType !== wireType) throw this.locate(this.unexpected(wireType));
    this.unread = NO_TAG;
    return this;
  }

  private unexpected(wireType: WireType): WireError {
    if (this.unread === NO_TAG) return new WireError("misuse", "no value to read: call next() first", this.offset);
    const problem = `expected wire type ${WIRE_TYPE_NAMES[wireType]}, found ${WIRE_TYPE_NAMES[this.wireType]}`;
    return new WireError("wrong-wire-type", problem, this.offset);
  }

  private child(start: number, end: number): Reader {
    if (this.depth >= this.maxDepth) throw this.locate(tooDeep(this.maxDepth, start));
    const child = new Reader(this.source, undefined, this);
    child.offset = start;
    child.end = end;
    return child;
  }
}
