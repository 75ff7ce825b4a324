// Prints a message as JSON by field number, straight from its bytes, so that no tree of values is held.
import { toHex } from "../../../bytes/hex.ts";
import { CHUNK_BYTES, TextBuffer } from "../../../bytes/text-buffer.ts";
import { printable } from "../../../support/printable.ts";
import { jsonPieces } from "../../../syntax/json.ts";
import type { Input } from "../../../wire/input.ts";
import type { Kind } from "../../../wire/scalar-types.ts";
import { forEachField, type Range, type Span, scanField } from "../../../wire/scan.ts";
import { readForJson } from "../../explain/read-value.ts";
import { textPieces } from "../text-pieces.ts";
import { addField, type FieldList, typeFor } from "./guess-typedef.ts";
import {
  type FieldType,
  isNested,
  isPacked,
  keyOf,
  numberKind,
  ORDER_KEY,
  type Typedef,
  typedefJson,
} from "./typedef.ts";

const STEP = 2;

/** Each generator writes into one buffer, and yields its text only when it is full. */
export class JsonPrinter {
  private readonly text = new TextBuffer();
  private readonly quotedKeys = new Map<FieldType, string>();
  private indent = STEP;

  constructor(private readonly bytes: Uint8Array) {}

  /** `typedef` must have a type for every field. */
  *document(whole: Range, typedef: Typedef): Iterable<string> {
    this.text.write('{\n  "message": ');
    yield* this.message(whole, typedef, 0);
    yield `${this.text.takeText()},\n  "typedef": `;
    yield* jsonPieces(typedefJson(typedef), "  ", "  ");
    yield "\n}\n";
  }

  private *message(message: Range, typedef: Typedef, depth: number): Iterable<string> {
    const { text } = this;
    if (message.valueStart === message.valueEnd) return text.write("{}");
    const { lists, keepsOrder } = groupFields(this.bytes, message, typedef, depth);
    let opener = "{";
    this.indent += STEP;
    for (const [type, list] of lists) {
      this.startLine(opener);
      opener = ",";
      text.write(this.quotedKey(type, list.at(0)));
      text.write(": ");
      if (isNested(type.type)) yield* this.messages(list, type.fields, depth + 1);
      else yield* this.scalars(list, type.type);
    }
    if (!keepsOrder) yield* this.order(message, typedef, depth);
    this.indent -= STEP;
    this.startLine("");
    text.write("}");
  }

  private *messages(list: FieldList, typedef: Typedef, depth: number): Iterable<string> {
    if (list.length === 1) return yield* this.message(list.at(0), typedef, depth);
    this.indent += STEP;
    for (let index = 0; index < list.length; index++) {
      this.startLine(index === 0 ? "[" : ",");
      yield* this.message(list.at(index), typedef, depth);
      if (this.text.isFull) yield this.text.takeText();
    }
    this.indent -= STEP;
    this.startLine("");
    this.text.write("]");
  }

  private *scalars(list: FieldList, type: string): Iterable<string> {
    const { bytes, text } = this;
    const kind = numberKind(type);
    if (list.length > 1) text.write("[");
    for (let index = 0; index < list.length; index++) {
      if (index > 0) text.write(", ");
      const { valueStart, valueEnd } = list.at(index);
      const input = { source: bytes, offset: valueStart, end: valueEnd };
      if (kind === undefined) yield* this.string(bytes.subarray(valueStart, valueEnd), type);
      else if (isPacked(type)) yield* this.run(input, kind);
      else this.number(input, kind);
      if (text.isFull) yield text.takeText();
    }
    if (list.length > 1) text.write("]");
  }

  private *string(payload: Uint8Array, type: string): Iterable<string> {
    const { text } = this;
    text.write('"');
    for (const piece of type === "string" ? textPieces(payload) : bytePieces(payload, type)) {
      text.write(quoted(piece).slice(1, -1));
      if (text.isFull) yield text.takeText();
    }
    text.write('"');
  }

  private *run(input: Input, kind: Kind): Iterable<string> {
    const { text } = this;
    text.write("[");
    while (input.offset < input.end) {
      this.number(input, kind);
      if (input.offset < input.end) text.write(", ");
      if (text.isFull) yield text.takeText();
    }
    text.write("]");
  }

  private *order({ valueStart, valueEnd }: Range, typedef: Typedef, depth: number): Iterable<string> {
    const { bytes, text } = this;
    this.startLine(",");
    text.write(`"${ORDER_KEY}": [`);
    // This loop yields, so it cannot be a callback of `forEachField`.
    for (let span = scanField(bytes, valueStart, valueEnd); span; span = scanField(bytes, span.end, valueEnd)) {
      text.write(this.quotedKey(typeFor(bytes, span, typedef, depth), span));
      text.write(span.end < valueEnd ? ", " : "]");
      if (text.isFull) yield text.takeText();
    }
  }

  private number(input: Input, kind: Kind): void {
    const value = readForJson(input, kind);
    if (typeof value === "number") this.text.writeNumber(value);
    else this.text.write(`"${value}"`);
  }

  private quotedKey(type: FieldType, { number }: Span): string {
    if (!this.quotedKeys.has(type)) this.quotedKeys.set(type, quoted(keyOf(type.name || number, type)));
    return this.quotedKeys.get(type) as string;
  }

  /** Ends the current line with `last`, and indents the next. */
  private startLine(last: string): void {
    this.text.write(last);
    this.text.write("\n");
    this.text.writeSpaces(this.indent);
  }
}

/** The occurrences of each key, and whether the keys alone give the order of the fields on the wire. */
function groupFields(
  bytes: Uint8Array,
  message: Range,
  typedef: Typedef,
  depth: number,
): { lists: Map<FieldType, FieldList>; keepsOrder: boolean } {
  const lists = new Map<FieldType, FieldList>();
  let keepsOrder = true;
  let lastType: FieldType | undefined;
  let lastNumber = 0;
  forEachField(bytes, message.valueStart, message.valueEnd, (span) => {
    const type = typeFor(bytes, span, typedef, depth);
    addField(lists, type, bytes, span);
    // An object cannot show an order such as 1, 2, 1. JavaScript also moves integer keys to the front, and sorts them.
    if (lastType && type !== lastType) {
      keepsOrder &&= span.number > lastNumber && (!hasIntegerKey(type) || hasIntegerKey(lastType));
    }
    lastType = type;
    lastNumber = span.number;
  });
  return { lists, keepsOrder };
}

function hasIntegerKey({ name, id }: FieldType): boolean {
  return !name && !id;
}

/** The type "bytes" has a character for each byte, and "bytes_hex" has two digits. */
function* bytePieces(bytes: Uint8Array, type: string): Iterable<string> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const piece = bytes.subarray(start, start + CHUNK_BYTES);
    yield type === "bytes" ? piece.reduce((text, byte) => text + String.fromCharCode(byte), "") : toHex(piece);
  }
}

function quoted(text: string): string {
  return printable(JSON.stringify(text));
}
