// `reserved` and `extensions` statements.

import { readText } from "../../formats/text/parse-scalar.ts";
import { isName, isQuoted, readInteger, readName } from "../../syntax/literals.ts";
import { MAX_INT32, type NumberRange, type TypeProto } from "../descriptor.ts";
import type { Source } from "./source.ts";

/** A message's range that ends with `max` has this end until the message's options are known. */
export const OPEN_END = -1;

export function readReserved(source: Source, type: TypeProto, kind: "message" | "enum"): void {
  if (isQuoted(source.token) || isName(source.token)) {
    if (isQuoted(source.token) === source.isEdition) {
      throw source.error(
        source.isEdition ? "in editions a reserved name has no quotes" : "a reserved name goes in quotes",
      );
    }
    do type.reservedName.push(source.isEdition ? readName(source) : readText(source));
    while (source.take(","));
  } else {
    readRanges(source, type.reservedRange, kind);
  }
  source.expect(";");
}

export function readRanges(source: Source, ranges: NumberRange[], kind: "message" | "enum"): void {
  const [min, max] = kind === "enum" ? [-MAX_INT32 - 1, MAX_INT32] : [1, MAX_INT32 - 1];
  do {
    const range = { start: 0, end: 0 };
    source.mark(range, "name");
    range.start = Number(readInteger(source, min, max, "a number"));
    // The end of a message's range is exclusive.
    const endOffset = kind === "enum" ? 0 : 1;
    if (!source.take("to")) range.end = range.start + endOffset;
    else if (source.take("max")) range.end = kind === "enum" ? max : OPEN_END;
    else range.end = Number(readInteger(source, range.start, max, "max, or a number")) + endOffset;
    ranges.push(range);
  } while (source.take(","));
}
