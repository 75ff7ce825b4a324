// Scans bytes as protoc does, so that raw text equals that of --decode_raw. protoc accepts more than `Reader`:
// it drops the bits of a tag beyond 32 and of a value beyond 64, where `Reader` refuses them.
import { EGROUP, fieldNumberOf, I32, I64, LEN, SGROUP, VARINT, wireTypeOf } from "../../wire/tag.ts";

/** Steps over tags, one at a time. The start and the end of a group are a step each. */
export class ProtocScanner {
  offset = 0;
  tag = 0;
  valueStart = 0;
  /** The low 32 bits of the last varint, signed. */
  private low = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /**
   * Steps over one field, and returns false if it is invalid. `isGuess` is for a payload that may or may not be a
   * message. protoc tries those with an older parser, which accepts tags and lengths of ten bytes.
   */
  step(limit: number, isGuess: boolean): boolean {
    const width = isGuess ? 10 : 5;
    if (!this.varint(limit, width) || fieldNumberOf(this.low) === 0) return false;
    this.tag = this.low;
    this.valueStart = this.offset;
    const wireType = wireTypeOf(this.tag);
    if (wireType === VARINT) return this.varint(limit, 10);
    if (wireType === LEN) {
      if (!this.varint(limit, width)) return false;
      const isOver2GiB = this.offset - this.valueStart === 5 && this.bytes[this.offset - 1] > 7;
      if (isOver2GiB && !isGuess) return false;
      this.valueStart = this.offset;
      const length = this.low >>> 0;
      if (length > limit - this.offset) return false;
      this.offset += length;
    } else if (wireType === I64 || wireType === I32) this.offset += wireType === I64 ? 8 : 4;
    return wireType <= I32 && this.offset <= limit;
  }

  /** Returns the offset of the first field that protoc refuses, or -1. Groups may nest `maxDepth` deep. */
  findFault(start: number, limit: number, maxDepth: number, isGuess: boolean): number {
    const openGroups: number[] = [];
    for (this.offset = start; this.offset < limit; ) {
      const fieldStart = this.offset;
      if (!this.step(limit, isGuess)) return fieldStart;
      if (wireTypeOf(this.tag) === SGROUP && openGroups.push(fieldNumberOf(this.tag)) > maxDepth) return fieldStart;
      if (wireTypeOf(this.tag) === EGROUP && openGroups.pop() !== fieldNumberOf(this.tag)) return fieldStart;
    }
    return openGroups.length > 0 ? limit : -1;
  }

  private varint(limit: number, width: number): boolean {
    const { bytes, offset } = this;
    let low = 0;
    for (let index = 0; index < width && offset + index < limit; index++) {
      const byte = bytes[offset + index];
      if (index < 5) low |= (byte & 0x7f) << (7 * index);
      if (byte < 0x80) {
        this.low = low;
        this.offset = offset + index + 1;
        return true;
      }
    }
    return false;
  }
}
