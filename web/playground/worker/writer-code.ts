import { toHex } from "../../../src/bytes/hex.ts";
import { equalBytes } from "../../../src/bytes/view.ts";
import type { ExplainedField } from "../../../src/inspect/explain/tree.ts";
import { printable } from "../../../src/support/printable.ts";
import { Reader } from "../../../src/wire/reader.ts";
import type { PackableType, ScalarType, ScalarValue } from "../../../src/wire/scalar-types.ts";
import { isPadded, type Span } from "../../../src/wire/scan.ts";
import { LEN, SGROUP } from "../../../src/wire/tag.ts";
import { Writer } from "../../../src/wire/writer.ts";
import { readingOf, spanOf } from "./rows.ts";

/** Returns a program that writes exactly these bytes. It uses `raw` for a field that no typed call would reproduce. */
export function writerCode(bytes: Uint8Array, fields: ExplainedField[]): string {
  const raw = (start: number, end: number): string => `.raw(${literal(bytes.subarray(start, end))})`;

  function calls(level: ExplainedField[], start: number, end: number, indent: string): string {
    const lines = level.map((field) => {
      const span = spanOf(field);
      const call =
        field.notes.includes("cut short") || isPadded(bytes, span) ? undefined : callFor(field, span, indent);
      return `\n${indent}${call ?? raw(span.start, span.end)}`;
    });
    const last = level.at(-1);
    const read = last ? last.offset + last.size : start;
    return lines.join("") + (read < end ? `\n${indent}${raw(read, end)}` : "");
  }

  function callFor(field: ExplainedField, span: Span, indent: string): string | undefined {
    const type = readingOf(field);
    if (type !== "message") return scalarCall(bytes.subarray(span.start, span.end), span, type);
    const inner = calls(field.fields ?? [], span.valueStart, span.valueEnd, `${indent}  `);
    return `.${span.wireType === SGROUP ? "group" : "message"}(${span.number}, (inner) => inner${inner})`;
  }

  const body = calls(fields, 0, bytes.length, "  ");
  return `import { ${body.includes("fromHex(") ? "fromHex, " : ""}Writer } from "barewire";\n\nconst bytes = new Writer()${body}\n  .finish();\n`;
}

function scalarCall(field: Uint8Array, { number, wireType }: Span, type: ScalarType): string | undefined {
  const isRun = wireType === LEN && type !== "string" && type !== "bytes";
  const reader = new Reader(field);
  try {
    reader.next();
    const value = isRun ? reader.packed(type) : reader[type]();
    const writer = isRun
      ? new Writer().packed(number, type as PackableType, value as number[])
      : new Writer()[type](number, value as never);
    // NaN has many forms, and source code can name only one.
    if (!equalBytes(writer.finish(), field) || [value].flat().some(Number.isNaN)) return undefined;
    return isRun
      ? `.packed(${number}, "${type}", [${(value as number[]).map(literal).join(", ")}])`
      : `.${type}(${number}, ${literal(value as ScalarValue)})`;
  } catch {
    return undefined;
  }
}

function literal(value: ScalarValue): string {
  if (typeof value === "object") return `fromHex("${toHex(value)}")`;
  if (typeof value === "string") return printable(JSON.stringify(value));
  if (typeof value === "bigint" && !Number.isSafeInteger(Number(value))) return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}
