import { describe } from "../../support/describe.ts";
import { BarewireError } from "../../support/error.ts";
import { printable } from "../../support/printable.ts";
import { readOptions, withinStack } from "../arguments.ts";
import { InspectError } from "../error.ts";
import { bitLines } from "./bits.ts";
import { sizeLines } from "./sizes.ts";
import type { ExplainedValue, Explanation, LazyField } from "./tree.ts";

export interface RenderOptions {
  /** Also works through each tag and varint bit by bit. */
  bits?: boolean;
  /** Shows which fields take the bytes, in place of the fields themselves. */
  sizes?: boolean;
  /** Uses a terminal's colours. */
  color?: boolean;
}

const BYTES_PER_ROW = 12;
/** A longer value is shown in part. The tree has all of it. */
const MAX_VALUE_BYTES = 96;
const MAX_SHOWN = { best: 200, runnerUp: 8 };
const COLORS = { tag: 36, length: 33, value: 32, aside: 2 };

type Paint = (role: keyof typeof COLORS, text: string) => string;

/**
 * An explanation as a table for people: offsets, bytes and their meaning, and last the error if there is one.
 * @example console.log(formatExplanation(explain(bytes), { bits: true }));
 */
export function formatExplanation(explanation: Explanation, options?: RenderOptions): string {
  const chosen = readOptions(options, ["bits", "sizes", "color"]);
  const problem = `expected the result of explain, found ${describe(explanation)}`;
  if (typeof explanation?.size !== "number") throw new InspectError("invalid-input", problem);
  try {
    const lines = withinStack(() => [...explanationLines(explanation, chosen)]);
    if (explanation.error) lines.push(`error: ${explanation.error.message}`);
    return `${lines.join("\n")}\n`;
  } catch (cause) {
    // The tree may have come through JSON from anywhere, and a part that is wrong shows only when it is used.
    if (cause instanceof BarewireError) throw cause;
    throw new InspectError("invalid-input", `${problem} that cannot be shown: ${(cause as Error).message}`, { cause });
  }
}

export function* explanationLines(
  { fields, size, type }: Explanation<Iterable<LazyField>>,
  { bits = false, sizes = false, color = false }: RenderOptions = {},
): Generator<string> {
  if (sizes) return yield* sizeLines(fields, size);
  const paint: Paint = (role, text) => (color && text ? `\x1b[${COLORS[role]}m${text}\x1b[0m` : text);
  const width = Math.max("offset".length, String(size).length);
  const row = (offset: number | string, bytes: string, count: number, meaning: string): string =>
    `${paint("aside", String(offset).padStart(width))}  ${bytes}${" ".repeat((BYTES_PER_ROW - count) * 3)} ${meaning}`.trimEnd();

  function* fieldLines(level: Iterable<LazyField>, indent: string): Generator<string> {
    for (const field of level) {
      const { tag, length = "", value = "", endTag } = field.hex;
      const hex = tag + length + value.slice(0, MAX_VALUE_BYTES * 2);
      for (let from = 0; from < hex.length; from += BYTES_PER_ROW * 2) {
        const to = Math.min(hex.length, from + BYTES_PER_ROW * 2);
        const part = (start: number, end: number): string => spaced(hex, Math.max(from, start), Math.min(to, end));
        const head = tag.length + length.length;
        const bytes =
          paint("tag", part(0, tag.length)) + paint("length", part(tag.length, head)) + paint("value", part(head, to));
        yield row(field.offset + from / 2, bytes, (to - from) / 2, from === 0 ? indent + meaningOf(field, paint) : "");
      }
      const hidden = value.length / 2 - MAX_VALUE_BYTES;
      if (hidden > 0) yield row("", paint("aside", `… ${hidden} more`), BYTES_PER_ROW, "");
      if (bits) for (const line of bitLines(field)) yield row("", paint("aside", `  ${line}`), BYTES_PER_ROW, "");
      if (field.fields) yield* fieldLines(field.fields, `${indent}  `);
      if (endTag) {
        const bytes = paint("tag", spaced(endTag, 0, endTag.length));
        yield row(
          field.offset + field.size - endTag.length / 2,
          bytes,
          endTag.length / 2,
          indent + paint("tag", `${field.number}:EGROUP`),
        );
      }
    }
  }

  yield row("offset", paint("aside", "bytes "), 2, paint("aside", `${printable(type ?? "message")} of ${size} bytes`));
  yield* fieldLines(fields, "");
}

function spaced(hex: string, start: number, end: number): string {
  let text = "";
  for (let index = start; index < end; index += 2) text += `${hex[index]}${hex[index + 1]} `;
  return text;
}

function meaningOf(
  { number, wireType, length, name, type, value, alternatives, notes }: LazyField,
  paint: Paint,
): string {
  let text = paint("tag", `${number}:${wireType}`);
  if (length !== undefined) text += paint("length", ` ${length}`);
  text += `  ${name ? `${printable(name)}: ` : ""}${printable(type)}`;
  // The value of a bytes field is in the column beside it.
  if (value !== undefined && type !== "bytes") text += ` ${paint("value", show(type, value, MAX_SHOWN.best))}`;
  const others = alternatives
    .slice(0, 2)
    .map((other) =>
      other.value === undefined ? other.type : `${other.type} ${show(other.type, other.value, MAX_SHOWN.runnerUp)}`,
    );
  const asides = others.length > 0 ? [...notes, `or ${others.join(", ")}`] : notes;
  return asides.length > 0 ? `${text}  ${paint("aside", `(${printable(asides.join("; "))})`)}` : text;
}

function show(type: string, value: ExplainedValue, limit: number): string {
  if (Array.isArray(value)) {
    const count = Math.min(limit / 2, 32);
    return `[${value.slice(0, count).join(", ")}${value.length > count ? ", …" : ""}]`;
  }
  if (type !== "string") return String(value);
  const text = value as string;
  return printable(JSON.stringify(text.slice(0, limit))) + (text.length > limit ? "…" : "");
}
