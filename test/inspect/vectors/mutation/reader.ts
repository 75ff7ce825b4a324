// The plain codec's input stream. `bug` is the name of the planted bug, if there is one.

import { END_GROUP, I32, I64, LEN, START_GROUP, VARINT } from "./struct.ts";

export class Reader {
  at = 0;

  constructor(bytes, bug) {
    this.bytes = bytes;
    this.bug = bug;
  }

  get left() {
    return this.bytes.length - this.at;
  }

  varint() {
    const { bug } = this;
    let value = 0n;
    for (let index = 0; index < (bug === "varint-max-nine" ? 9 : 10) || bug === "varint-endless"; index++) {
      if (this.left === 0 && index > 0 && bug === "varint-cut") return value;
      if (this.left === 0) throw new Error("a varint is cut short");
      const byte = this.bytes[this.at++];
      if (byte === 0 && index > 0 && bug === "varint-padding") throw new Error("a varint is padded");
      value |=
        bug === "varint-int-shift" ? BigInt((byte & 127) << (7 * index)) : BigInt(byte & 127) << BigInt(7 * index);
      if (byte < 128) return BigInt.asUintN(64, bug === "varint-double" ? BigInt(Number(value)) : value);
    }
    throw new Error("a varint is too long");
  }

  take(count) {
    if (count > this.left) throw new Error("a value is cut short");
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  fixed(width) {
    const bytes = this.take(this.bug === "fixed-cut" ? Math.min(width, this.left) : width);
    return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  delimited() {
    const { bug } = this;
    if (this.left === 0 && bug === "length-missing") return this.take(0);
    let length = Number(bug === "length-one-byte" ? this.take(1)[0] : this.varint());
    if (bug === "length-uint8") length %= 2 ** 8;
    if (bug === "length-14-bits") length %= 2 ** 14;
    if (bug === "length-uint16") length %= 2 ** 16;
    if (bug === "length-uint32") length %= 2 ** 32;
    if (bug === "length-clamped" || (bug === "length-one-over" && length === this.left + 1)) {
      length = Math.min(length, this.left);
    }
    if (bug === "length-zero-at-end" && this.left === 0) throw new Error("the input has ended");
    return this.take(length);
  }

  tag() {
    const { bug } = this;
    const tag = Number(bug === "tag-one-byte" ? this.take(1)[0] : this.varint());
    if (tag >= (bug === "tag-signed" ? 2 ** 31 : 2 ** 32)) throw new Error("a tag is too large");
    if (tag < 8 && bug !== "field-zero") throw new Error("a field has the number 0");
    let number = tag >>> 3;
    if (bug === "number-uint8") number %= 2 ** 8;
    if (bug === "number-uint16") number %= 2 ** 16;
    return [number, tag & 7];
  }

  skip(number, wireType) {
    const { bug } = this;
    if (wireType === VARINT) return bug === "skip-varint-one-byte" ? this.take(1) : this.varint();
    if (wireType === I64) return this.take(bug === "skip-i64-as-i32" ? 4 : 8);
    if (wireType === I32 && bug !== "skip-no-i32") return this.take(4);
    if (wireType === LEN && bug === "skip-length-one-byte") return this.take(this.take(1)[0]);
    if (wireType === LEN && bug === "skip-unchecked") return this.take(Math.min(Number(this.varint()), this.left));
    if (wireType === LEN) return this.delimited();
    if (wireType === START_GROUP && bug !== "skip-no-groups") return this.skipGroup(number);
    if (wireType > I32 && bug === "wire-type-6-7") return;
    throw new Error(`unexpected wire type ${wireType}`);
  }

  skipGroup(group) {
    const { bug } = this;
    while (this.left > 0 || bug !== "skip-group-unclosed") {
      const [number, wireType] = this.tag();
      if (wireType === END_GROUP && (number === group || bug === "skip-group-any-end")) return;
      if (wireType !== START_GROUP || bug !== "skip-group-flat") this.skip(number, wireType);
    }
  }
}
