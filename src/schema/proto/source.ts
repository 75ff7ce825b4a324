import { SchemaError } from "../../formats/error.ts";
import { floatOf, integerOf, readDottedName, readName, WORD } from "../../syntax/literals.ts";
import { type Place, placeOf } from "../../syntax/place.ts";
import { Tokens } from "../../syntax/tokens.ts";
import { EDITION_2023, PROTO2, TYPE_ENUM, TYPE_MESSAGE, typeKeywords } from "../descriptor.ts";

const MAX_UINT64 = 0xffff_ffff_ffff_ffffn;
const BLANK = /[ \t\n\r\v\f]+|\/\/[^\n]*|\/\*.*?\*\//sy;

/** The tokens of one `.proto` file. It records where each part of a descriptor was written, for later errors. */
export class Source extends Tokens {
  edition = PROTO2;
  /** Three items for each call of `mark`. They are rarely read, so `indexOf` moves them into `indexes` on demand. */
  private readonly marks: unknown[] = [];
  private indexes: Map<unknown, Record<string, number>> | undefined;

  constructor(text: string, file: string) {
    super(text, {
      blank: BLANK,
      word: WORD,
      quotes: "\"'",
      refuse: (problem, place, tooDeep) =>
        new SchemaError(tooDeep ? "too-deep" : "invalid-proto", problem, { file, ...place }),
    });
  }

  get isEdition(): boolean {
    return this.edition >= EDITION_2023;
  }

  /** Notes that `part` of a descriptor starts at `index`. */
  mark(descriptor: object, part: string | number, index = this.start): void {
    this.marks.push(descriptor, part, index);
  }

  indexOf(descriptor: object, part: string | number): number | undefined {
    const { marks } = this;
    this.indexes ??= new Map();
    for (let at = 0; at < marks.length; at += 3) {
      const parts = this.indexes.get(marks[at]) ?? {};
      parts[marks[at + 1] as string] = marks[at + 2] as number;
      this.indexes.set(marks[at], parts);
    }
    marks.length = 0;
    const parts = this.indexes.get(descriptor);
    return parts?.[part] ?? parts?.name;
  }

  placeOf(descriptor: object, part: string | number): Place | undefined {
    const index = this.indexOf(descriptor, part);
    return index === undefined ? undefined : placeOf(this.text, index);
  }

  /** Reads a name, makes its descriptor with `make`, and marks where the name was. */
  named<Descriptor extends object>(make: (name: string) => Descriptor): Descriptor {
    const { start } = this;
    const descriptor = make(readName(this));
    this.mark(descriptor, "name", start);
    return descriptor;
  }

  /** Reads a number without its sign. Spellings that only text format allows, such as 1f and Infinity, are refused. */
  number(what: string): bigint | number {
    const { token } = this;
    const isPlain = /^(inf|nan|\.?\d.*)$/.test(token) && !/^[^x]*\d\.?f$/i.test(token);
    const integer = integerOf(token);
    if (integer !== undefined && integer > MAX_UINT64 && token[0] === "0") {
      throw this.error("this integer is over 64 bits");
    }
    const size = integer ?? floatOf(token);
    if (size === undefined || !isPlain) throw this.expected(what);
    this.next();
    return size;
  }

  typeName(): string {
    return (this.take(".") ? "." : "") + readDottedName(this, "a type");
  }

  /** Reads the type of a method's request or reply, or the one that an `extend` names. */
  messageName(): string {
    if (this.scalarType() > 0) throw this.expected("a message");
    return this.typeName();
  }

  /** If the token is a scalar type or `group`, returns its index in `FIELD_TYPES`. Otherwise returns 0. */
  scalarType(): number {
    const type = typeKeywords(this.edition).indexOf(this.token);
    return type < 0 || type === TYPE_MESSAGE || type === TYPE_ENUM ? 0 : type;
  }

  /** Calls `readStatement` for each statement between braces. */
  block(readStatement: () => void): void {
    this.fieldBlock(() => {
      if (!this.take(";")) readStatement();
    });
  }

  /** Like `block`, for a oneof or an `extend`, where protoc refuses a lone semicolon. */
  fieldBlock(readStatement: () => void): void {
    const { start } = this;
    this.expect("{");
    while (!this.take("}")) {
      if (!this.token) throw this.error("this { is never closed", start);
      readStatement();
    }
  }
}
