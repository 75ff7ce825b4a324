import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { WireError } from "./error.ts";
import { decodeChangingString } from "./fast/changing-source.ts";
import { cacheFor, type SourceCache } from "./fast/source-cache.ts";
import { readFixed64 } from "./fixed.ts";
import { readBytes, readValueEnd } from "./length.ts";
import { likelyCause } from "./likely-cause.ts";
import { type DepthOptions, maxDepthOf, tooDeep } from "./limits.ts";
import { readPacked } from "./packed.ts";
import { Kind, type PackableType, packableKind, type ScalarValue, wireTypeOfKind } from "./scalar-types.ts";
import { readScalar } from "./scalars.ts";
import { skipGroup, skipValue } from "./skip.ts";
import { decodeString } from "./string.ts";
import {
  fieldNumberOf,
  I64,
  LEN,
  NO_TAG,
  nextTag,
  SGROUP,
  VARINT,
  WIRE_TYPE_NAMES,
  type WireType,
  wireTypeOf,
} from "./tag.ts";
import { readVarint32, readVarint64 } from "./varint.ts";

/**
 * Reads the fields of a message one by one, without a schema. Call `next()`, and then the method for the field's type.
 * A method that does not match the field's wire type throws a `WireError`.
 * @example
 * const reader = new Reader(bytes);
 * while (reader.next()) if (reader.field === 2) console.log(reader.string());
 */
export class Reader {
  /** The number of the field that `next()` moved to. */
  field: number;
  /** The wire type of the current field. */
  wireType: WireType;
  /** The position of the next unread byte, counted from the start of the outermost message. */
  offset: number;
  /** @internal */
  source: Uint8Array;
  /** @internal */
  end: number;
  /** @internal */
  cache: SourceCache;
  /** The current tag, until its value has been read. */
  private unreadTag: number;
  private depth: number;
  private maxDepth: number;
  private parent: Reader | undefined;
  private parentField: number;

  constructor(bytes: ByteInput, options?: DepthOptions);
  /** @internal */
  constructor(bytes: ByteInput, options: undefined, parent: Reader, start: number, end: number);
  constructor(bytes: ByteInput, options?: DepthOptions, parent?: Reader, start = 0, end = 0) {
    const isRoot = parent === undefined;
    const source = isRoot ? toBytes(bytes) : parent.source;
    const cache = isRoot ? cacheFor(source) : parent.cache;
    const maxDepth = isRoot ? maxDepthOf(options) : parent.maxDepth;
    const depth = isRoot ? 0 : parent.depth + 1;
    const parentField = isRoot ? 0 : parent.field;
    const ownEnd = isRoot ? source.length : end;
    // With nothing between these stores, V8 makes the object in one step.
    this.field = 0;
    this.wireType = VARINT;
    this.offset = start;
    this.source = source;
    this.end = ownEnd;
    this.cache = cache;
    this.unreadTag = NO_TAG;
    this.depth = depth;
    this.maxDepth = maxDepth;
    this.parent = parent;
    this.parentField = parentField;
  }

  /**
   * Moves to the next field, skipping the current value if it was not read. Returns false at the end of the message.
   */
  next(): boolean {
    if (this.unreadTag !== NO_TAG) this.skip();
    const { offset } = this;
    let tag = NO_TAG;
    if (offset < this.end) {
      // This is `nextTag`, without the call for the tags of its fast path.
      tag = this.source[offset];
      if (tag < 0x80 && fieldNumberOf(tag) !== 0 && wireTypeOf(tag) <= LEN) this.offset = offset + 1;
      else tag = this.readOtherTag();
    }
    this.unreadTag = tag;
    this.field = fieldNumberOf(tag);
    this.wireType = wireTypeOf(tag);
    return tag !== NO_TAG;
  }

  /** Reads a varint as a signed 32-bit integer. Use this for enums too. */
  int32(): number {
    return readVarint32(this.expect(VARINT));
  }

  /** Reads a varint as an unsigned 32-bit integer. */
  uint32(): number {
    return readVarint32(this.expect(VARINT)) >>> 0;
  }

  /** Reads a zigzag varint as a signed 32-bit integer. */
  sint32(): number {
    return this.scalar(Kind.Sint32) as number;
  }

  /** Reads a varint as a boolean. Any value other than zero is true. */
  bool(): boolean {
    return this.scalar(Kind.Bool) as boolean;
  }

  /** Reads a varint as a signed 64-bit integer. */
  int64(): bigint {
    return readVarint64(this.expect(VARINT)).getBigInt64(0, true);
  }

  /** Reads a varint as an unsigned 64-bit integer. */
  uint64(): bigint {
    return readVarint64(this.expect(VARINT)).getBigUint64(0, true);
  }

  /** Reads a zigzag varint as a signed 64-bit integer. */
  sint64(): bigint {
    return this.scalar(Kind.Sint64) as bigint;
  }

  /** Reads four bytes as an unsigned integer. */
  fixed32(): number {
    return this.scalar(Kind.Fixed32) as number;
  }

  /** Reads four bytes as a signed integer. */
  sfixed32(): number {
    return this.scalar(Kind.Sfixed32) as number;
  }

  /** Reads four bytes as an IEEE 754 float. */
  float(): number {
    return this.scalar(Kind.Float) as number;
  }

  /** Reads eight bytes as an unsigned integer. */
  fixed64(): bigint {
    return this.scalar(Kind.Fixed64) as bigint;
  }

  /** Reads eight bytes as a signed integer. */
  sfixed64(): bigint {
    return this.scalar(Kind.Sfixed64) as bigint;
  }

  /** Reads eight bytes as an IEEE 754 double. */
  double(): number {
    return readFixed64(this.expect(I64)).getFloat64(0, true);
  }

  /** Reads a string. Throws if it is not valid UTF-8. */
  string(): string {
    const end = readValueEnd(this.expect(LEN));
    const start = this.offset;
    this.offset = end;
    return decodeChangingString(this, this.cache, start, end) ?? decodeString(this, start, end, false);
  }

  /** Reads bytes. The result is a view of the input, not a copy. */
  bytes(): Uint8Array {
    return readBytes(this.expect(LEN));
  }

  /** Returns a new reader for a nested message, and moves this reader past that message. */
  message(): Reader {
    const end = readValueEnd(this.expect(LEN));
    const start = this.offset;
    this.offset = end;
    return this.child(start, end);
  }

  /** Returns a new reader for a group's fields, and moves this reader past the group's end tag. */
  group(): Reader {
    const start = this.offset;
    const end = skipGroup(this.expect(SGROUP), this.field, this.depth, this.maxDepth);
    return this.child(start, end);
  }

  /** Reads the values of a packed field. If the sender did not pack the field, returns an array of its one value. */
  packed<T extends PackableType>(type: T): ScalarValue<T>[] {
    const kind = packableKind(type);
    return (this.wireType === LEN ? readPacked(this.expect(LEN), kind) : [this.scalar(kind)]) as ScalarValue<T>[];
  }

  /** @internal */
  get likelyCause(): typeof likelyCause {
    return likelyCause;
  }

  /** @internal */
  locate(error: WireError): WireError {
    const numbers = this.field ? [this.field] : [];
    for (let reader: Reader = this; reader.parent; reader = reader.parent) numbers.push(reader.parentField);
    return numbers.length > 0 ? (within(numbers.reverse().join("."), error) as WireError) : error;
  }

  private scalar(kind: Kind): ScalarValue {
    return readScalar(this.expect(wireTypeOfKind(kind)), kind);
  }

  private readOtherTag(): number {
    // An error in this tag must not be blamed on the last field.
    this.field = 0;
    return nextTag(this, 0);
  }

  private skip(): void {
    skipValue(this, this.unreadTag, this.depth, this.maxDepth);
    this.unreadTag = NO_TAG;
  }

  /** Checks the wire type, and marks the value as read. Returns this reader, as the `Input` to read it from. */
  private expect(wireType: WireType): this {
    if (this.unreadTag === NO_TAG || this.wireType !== wireType) throw this.locate(this.unexpected(wireType));
    this.unreadTag = NO_TAG;
    return this;
  }

  private unexpected(wireType: WireType): WireError {
    if (this.unreadTag === NO_TAG) return new WireError("misuse", "no value to read: call next() first", this.offset);
    const problem = `expected wire type ${WIRE_TYPE_NAMES[wireType]}, found ${WIRE_TYPE_NAMES[this.wireType]}`;
    return new WireError("wrong-wire-type", problem, this.offset);
  }

  private child(start: number, end: number): Reader {
    if (this.depth >= this.maxDepth) throw this.locate(tooDeep(this.maxDepth, start));
    return new Reader(this.source, undefined, this, start, end);
  }
}
