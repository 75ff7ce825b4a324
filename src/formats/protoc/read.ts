// Reads bytes as protoc does. Unlike `decode`, it drops the excess bits of a tag or a varint, encodes again the numbers
// that a closed enum refuses, and drops what it does not understand in a message set's item.
import { decodeUtf8 } from "../../bytes/utf8.ts";
import {
  acceptsValue,
  acceptsWireType,
  fieldByNumber,
  getField,
  isCodec,
  kindOfType,
  setField,
  traitsOf,
  wireTypeOfField,
  zeroOf,
} from "../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { WireError } from "../../wire/error.ts";
import { MAX_DEPTH, tooDeep } from "../../wire/limits.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { EGROUP, fieldNumberOf, isFieldNumber, LEN, SGROUP, VARINT, wireTypeOf } from "../../wire/tag.ts";
import { varintEnd } from "../../wire/varint.ts";
import { Writer } from "../../wire/writer.ts";
import { ProtocScanner } from "../text/protoc-scan.ts";
import type { ProtocField } from "./type.ts";

/** The tags of a message set's item. protoc recognises the inner two only in their one-byte form. */
const [ITEM_TAG, NUMBER_TAG, CONTENT_TAG] = [0x0b, 0x10, 0x1a];

/** Where a message's fields end: at the offset `limit`, or for a group at the end tag with its number. */
interface Extent {
  limit: number;
  group?: number;
  depth: number;
}

/** `type` must come from `protocTypeOf`. */
export function readAsProtoc(type: Codec, bytes: Uint8Array): AnyMessage {
  return new ProtocReader(bytes).readFields(type, {}, { limit: bytes.length, depth: 0 });
}

class ProtocReader {
  private readonly scanner: ProtocScanner;

  constructor(private readonly bytes: Uint8Array) {
    this.scanner = new ProtocScanner(bytes);
  }

  readFields(type: Codec, message: AnyMessage, extent: Extent, isEntry = false): AnyMessage {
    const { bytes, scanner } = this;
    for (let start = scanner.offset; this.next(extent); start = scanner.offset) {
      const field = fieldByNumber(type, fieldNumberOf(scanner.tag));
      if (scanner.tag === ITEM_TAG && traitsOf(type).messageSet) {
        this.readItem(type, message, this.group(extent));
      } else if (!field || !acceptsWireType(field, wireTypeOf(scanner.tag))) {
        this.skipGroup(extent);
        keepUnknown(message, bytes.subarray(start, scanner.offset));
      } else if (isCodec(field.type)) {
        this.readMessage(field, message, field.group ? this.group(extent) : this.payload(extent));
      } else {
        for (const value of this.readScalars(field)) {
          if (isEntry || acceptsValue(field.type, value)) addValue(message, field, value);
          else keepUnknown(message, new Writer().int32(field.number, value as number).finish());
        }
      }
    }
    return message;
  }

  /** Steps over a field, or into a group. Returns false at the end of the message. */
  private next({ limit, group, depth }: Extent): boolean {
    const { scanner } = this;
    const start = scanner.offset;
    if (depth > MAX_DEPTH) throw tooDeep(MAX_DEPTH, start);
    if (start === limit && !group) return false;
    if (!scanner.step(limit, false)) throw new WireError("invalid-tag", "expected a field that protoc reads", start);
    if (wireTypeOf(scanner.tag) !== EGROUP) return true;
    if (fieldNumberOf(scanner.tag) === group) return false;
    throw new WireError("unmatched-group", `group ${fieldNumberOf(scanner.tag)} is not open`, start);
  }

  private group({ limit, depth }: Extent): Extent {
    return { limit, group: fieldNumberOf(this.scanner.tag), depth: depth + 1 };
  }

  /** Steps back into the value that the scanner has just passed. */
  private payload({ depth }: Extent): Extent {
    const limit = this.scanner.offset;
    this.scanner.offset = this.scanner.valueStart;
    return { limit, depth: depth + 1 };
  }

  private skipGroup(outer: Extent): void {
    if (wireTypeOf(this.scanner.tag) !== SGROUP) return;
    for (const extent = this.group(outer); this.next(extent); ) this.skipGroup(extent);
  }

  private readMessage(field: ProtocField, message: AnyMessage, extent: Extent): void {
    const type = field.type as Codec;
    const earlier = field.label === "repeated" ? undefined : getField(message, field);
    const inner = this.readFields(type, earlier ?? {}, extent, field.isMap);
    if (!field.isMap || inner.value === undefined || acceptsValue(type.fields[1].type, inner.value)) {
      addValue(message, field, inner);
      return;
    }
    const key = type.encode({ key: inner.key ?? zeroOf(type.fields[0].type) });
    keepUnknown(message, new Writer().message(field.number, (entry) => entry.raw(key).int32(2, inner.value)).finish());
  }

  /** Reads a message set's item. Its number and its content may come in either order, and the first of each wins. */
  private readItem(type: Codec, message: AnyMessage, extent: Extent): void {
    const { bytes, scanner } = this;
    let number: number | undefined;
    let content: [start: number, end: number] | undefined;
    for (let start = scanner.offset; this.next(extent); start = scanner.offset) {
      if (bytes[start] === NUMBER_TAG) {
        const [found] = this.readNumbers(Kind.Uint32, true) as number[];
        if (found === 0) throw new WireError("invalid-tag", "a message set has an item with the number 0", start);
        number ??= found;
      } else if (bytes[start] === CONTENT_TAG) {
        content ??= [scanner.valueStart, scanner.offset];
      } else {
        this.skipGroup(extent);
      }
    }
    if (number === undefined || !content) return;
    const end = scanner.offset;
    const field = fieldByNumber(type, number);
    if (field) {
      scanner.offset = content[0];
      this.readMessage(field, message, { limit: content[1], depth: extent.depth + 1 });
      scanner.offset = end;
    } else if (isFieldNumber(number)) {
      keepUnknown(message, new Writer().bytes(number, bytes.subarray(...content)).finish());
    } else {
      throw new WireError("invalid-tag", `a message set has the unknown extension ${number}`, content[0]);
    }
  }

  /** Returns one value, or all the values of a packed run. */
  private readScalars(field: ProtocField): unknown[] {
    const wireType = wireTypeOfField(field);
    if (wireType !== LEN) return this.readNumbers(kindOfType(field.type), wireType === VARINT);
    const { valueStart, offset } = this.scanner;
    const content = this.bytes.subarray(valueStart, offset);
    if (field.type === "bytes" && !field.needsUtf8) return [content];
    const text = decodeUtf8(content);
    if (text === undefined) throw new WireError("invalid-utf8", `"${field.name}" is not UTF-8`, valueStart);
    return [field.type === "bytes" ? content : text];
  }

  private readNumbers(kind: Kind, isVarint: boolean): unknown[] {
    const { bytes } = this;
    const { valueStart, offset: end } = this.scanner;
    const input = { source: bytes, offset: valueStart, end };
    const values: unknown[] = [];
    while (input.offset < end) {
      const tenth = input.offset + 9;
      if (isVarint && tenth < end && varintEnd(bytes, input.offset, end) < 0) {
        // Only the lowest bit of the tenth byte fits in 64 bits, and protoc ignores the others.
        const source = Uint8Array.of(...bytes.subarray(input.offset, tenth), bytes[tenth] & 0x81);
        values.push(readScalar({ source, offset: 0, end: source.length }, kind));
        input.offset = tenth + 1;
      } else {
        values.push(readScalar(input, kind));
      }
    }
    return values;
  }
}

function addValue(message: AnyMessage, field: ProtocField, value: unknown): void {
  if (field.label !== "repeated") setField(message, field, value);
  else if (Object.hasOwn(message, field.key)) message[field.key].push(value);
  else message[field.key] = [value];
}

function keepUnknown(message: AnyMessage, run: Uint8Array): void {
  message.$unknown ??= [];
  message.$unknown.push(run);
}
