// Explains how an encoder's output differs from the bytes that a vector expects.

import { toHex } from "../../bytes/hex.ts";
import type { Codec } from "../../codec/types.ts";
import { WireError } from "../../wire/error.ts";
import { diffWith } from "../diff/diff.ts";
import { formatDiff } from "../diff/report.ts";
import { EXPECTED_AND_GOT } from "../diff/wording.ts";
import { explain } from "../explain/explain.ts";
import type { ExplainedField } from "../explain/tree.ts";
import { problemOf } from "./compare.ts";
import type { Vector } from "./file.ts";

const SHOWN_BYTES = 24;
const SHOWN_BEFORE_DIFFERENCE = 8;

/** The verdict and the fields that differ, or why the output does not decode. Every line ends with a newline. */
export function describeFields(
  expected: Uint8Array,
  got: Uint8Array,
  type: Codec | undefined,
  match: Vector["match"],
): string {
  try {
    const { verdict, differences } = diffWith(EXPECTED_AND_GOT, expected, got, type);
    // A difference that the vector allows would only hide the fault.
    const faults = differences.filter(({ effect }) => match !== "meaning" || effect !== "same-meaning");
    return formatDiff({ verdict, differences: faults });
  } catch (error) {
    if (!(error instanceof WireError)) return `${problemOf(error)}\n`;
    // A wrong length also makes the decoder run out of bytes. The expected bytes show better what went wrong.
    const reason = error.reason.replace(/; likely cause: [^;]*cut short$/, "");
    return `${reason} (at offset ${error.offset})\n`;
  }
}

/** Where the bytes first differ, and both of them around that place, on aligned lines. */
export function describeBytes(expected: Uint8Array, got: Uint8Array, type: Codec | undefined): string {
  let offset = 0;
  while (offset < expected.length && expected[offset] === got[offset]) offset++;
  const isShort = Math.max(expected.length, got.length) <= SHOWN_BYTES;
  const start = isShort ? 0 : Math.max(0, offset - SHOWN_BEFORE_DIFFERENCE);
  const column = (start > 0 ? "… ".length : 0) + (offset - start) * 3;
  const part = offset < expected.length ? partAt(explain(expected, type).fields, offset) : "after the expected bytes";
  const lines = [
    `the bytes first differ at offset ${offset}${part ? `, ${part}` : ""}`,
    `expected  ${excerpt(expected, start)}`,
    `got       ${excerpt(got, start)}`,
    `          ${" ".repeat(column)}^^`,
  ];
  return lines.map((line) => `  ${line}\n`).join("");
}

/** As many bytes from `start` as fit a line, in spaced hex. */
export function excerpt(bytes: Uint8Array, start = 0): string {
  if (bytes.length === 0) return "(no bytes)";
  const end = start + SHOWN_BYTES;
  const hex = toHex(bytes.subarray(start, end)).replace(/..(?!$)/g, "$& ");
  return `${start > 0 ? "… " : ""}${hex}${end < bytes.length ? " …" : ""}`;
}

/** Names the part of a message that holds the byte at `offset`, such as "the length of stops.label". */
function partAt(fields: ExplainedField[], offset: number, parent = ""): string | undefined {
  const field = fields.find((candidate) => offset >= candidate.offset && offset < candidate.offset + candidate.size);
  if (!field) return undefined;
  const path = parent + (field.name ?? field.number);
  const name = /^\d/.test(path) ? `field ${path}` : path;
  const { tag, length = "", endTag = "" } = field.hex;
  const position = offset - field.offset;
  if (position < tag.length / 2) return `the tag of ${name}`;
  if (position < (tag.length + length.length) / 2) return `the length of ${name}`;
  if (position >= field.size - endTag.length / 2) return `the end tag of ${name}`;
  return partAt(field.fields ?? [], offset, `${path}.`) ?? `the value of ${name}`;
}
