// The tree of fields as a flat list in wire order, which stays small enough even for millions of fields.
import type { LazyField } from "../../../src/inspect/explain/tree.ts";
import { SCALAR_TYPES, type ScalarType } from "../../../src/wire/scalar-types.ts";
import type { Span } from "../../../src/wire/scan.ts";
import { WIRE_TYPE_NAMES, type WireType } from "../../../src/wire/tag.ts";

export interface Row extends Span {
  depth: number;
  /** The index of the row that holds this one, or -1. */
  parent: number;
  /** How many earlier fields of its message have its number. */
  occurrence: number;
  name: string | undefined;
  /** The type as it is shown, such as "packed sint32" or an enum's name. */
  type: string;
  as: ScalarType | "message";
  note: string;
}

export function* rowsOf(fields: Iterable<LazyField>): Generator<Row> {
  let count = 0;
  function* level(siblings: Iterable<LazyField>, parent: number, depth: number): Generator<Row> {
    const seen = new Map<number, number>();
    for (const field of siblings) {
      const { number, name, type } = field;
      const occurrence = seen.get(number) ?? 0;
      const index = count++;
      seen.set(number, occurrence + 1);
      yield {
        ...spanOf(field),
        depth,
        parent,
        occurrence,
        name,
        type,
        as: readingOf(field),
        note: field.notes.join("; "),
      };
      if (field.fields) yield* level(field.fields, index, depth + 1);
    }
  }
  yield* level(fields, -1, 0);
}

export function spanOf({ number, wireType, offset: start, size, hex }: LazyField): Span {
  const tagEnd = start + hex.tag.length / 2;
  const valueStart = tagEnd + (hex.length?.length ?? 0) / 2;
  const end = start + size;
  return {
    number,
    wireType: WIRE_TYPE_NAMES.indexOf(wireType) as WireType,
    start,
    tagEnd,
    valueStart,
    valueEnd: end - (hex.endTag?.length ?? 0) / 2,
    end,
  };
}

/** A field that is neither a message nor a scalar is an enum, which is read as int32. */
export function readingOf({ fields, type }: LazyField): Row["as"] {
  return fields ? "message" : (SCALAR_TYPES.find((scalar) => scalar === type.replace("packed ", "")) ?? "int32");
}

/** The rows that enclose a row, outermost first, and then the row itself. */
export function chainOf(rows: readonly Row[], index: number): Row[] {
  return index < 0 ? [] : [...chainOf(rows, rows[index].parent), rows[index]];
}

/** The innermost row that holds a byte, or -1. */
export function rowAt(rows: readonly Row[], offset: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  let index = low - 1;
  while (index >= 0 && offset >= rows[index].end) index = rows[index].parent;
  return index;
}
