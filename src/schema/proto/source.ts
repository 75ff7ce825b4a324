import { SchemaError } from "../../formats/error.ts";
import { readDottedName, readName, WORD } from "../../syntax/literals.ts";
import { type Place, placeOf } from "../../syntax/place.ts";
import { Tokens } from "../../syntax/tokens.ts";
import { EDITION_2023, PROTO2 } from "../descriptor.ts";

/** The tokens of one `.proto` file. It remembers where each part stood, for the errors that are found later. */
export class Source extends Tokens {
  edition = PROTO2;
  private readonly marks = new Map<object, Record<string, number>>();

  constructor(text: string, file: string) {
    super(text, {
      blank: /[ \t\n\r\v\f]+|\/\/[^\n]*|\/\*.*?\*\//sy,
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
    const marks = this.marks.get(descriptor) ?? {};
    marks[part] = index;
    this.marks.set(descriptor, marks);
  }

  placeOf(descriptor: object, part: string | number): Place | undefined {
    const marks = this.marks.get(descriptor);
    const index = marks?.[part] ?? marks?.name;
    return index === undefined ? undefined : placeOf(this.text, index);
  }

  /** Reads a name into the descriptor that `make` makes for it. */
  named<Descriptor extends object>(make: (name: string) => Descriptor): Descriptor {
    const { start } = this;
    const descriptor = make(readName(this));
    this.mark(descriptor, "name", start);
    return descriptor;
  }

  typeName(): string {
    return (this.take(".") ? "." : "") + readDottedName(this, "a type");
  }

  /** Calls `readStatement` for each statement between braces. */
  block(readStatement: () => void): void {
    const { start } = this;
    this.expect("{");
    while (!this.take("}")) {
      if (!this.token) throw this.error("this { is never closed", start);
      if (!this.take(";")) readStatement();
    }
  }
}
