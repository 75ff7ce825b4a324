import { byteTableOf, writeByTable } from "../../bytes/fast/byte-table.ts";
import { type Snippet, snippetOf, writeSnippet } from "../../bytes/fast/snippet.ts";
import { fromHex } from "../../bytes/hex.ts";
import { TableBuffer } from "../../bytes/text-buffer.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { describe } from "../../support/describe.ts";
import { BarewireError } from "../../support/error.ts";
import { printable } from "../../support/printable.ts";
import { guardStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import { readOptions } from "../arguments.ts";
import { InspectError, invalidInput } from "../error.ts";
import { joinText } from "../notation/text-pieces.ts";
import { bitLines } from "./bits.ts";
import { sizeLines } from "./sizes.ts";
import type { Detail, ExplainedValue, Explanation, LazyField } from "./tree.ts";

/** Options for `formatExplanation`. */
export interface RenderOptions {
  /** Also works through each tag and varint bit by bit. */
  bits?: boolean;
  /** Shows each field's share of the bytes, in place of its value. */
  sizes?: boolean;
  /** Uses a terminal's colours. */
  color?: boolean;
}

const SPACED_HEX = /* @__PURE__ */ byteTableOf((byte) => `${byte.toString(16).padStart(2, "0")} `);
const COMMA = /* @__PURE__ */ snippetOf(", ");
const BYTES_PER_ROW = 12;
/** A longer value is shown in part. The tree has all of it. */
const MAX_VALUE_BYTES = 96;
const MAX_ALTERNATIVES = 2;
const WORD = /^\p{L}{2,}$/u;
const BEST: Shown = { characters: 200, items: 32 };
const ALTERNATIVE: Shown = { characters: 8, items: 4 };
const COLORS = { tag: "\x1b[36m", length: "\x1b[33m", value: "\x1b[32m", aside: "\x1b[2m", none: "\x1b[0m" };

/** How much of a value is shown. */
interface Shown {
  characters: number;
  items: number;
}

/** The table asks for a little more of each value than it shows, so that it knows when to add an ellipsis. */
export const TABLE_DETAIL: Detail = {
  hasHex: false,
  textBytes: BEST.characters * 4,
  items: BEST.items + 1,
  alternatives: MAX_ALTERNATIVES,
  alternativeItems: ALTERNATIVE.items + 1,
};

/**
 * Formats the result of `explain` as a table of offsets, bytes and meanings, followed by the error if there is one.
 * @example console.log(formatExplanation(explain(bytes), { bits: true }));
 */
export function formatExplanation(explanation: Explanation, options?: RenderOptions): string {
  const chosen = readOptions(options, ["bits", "sizes", "color"]);
  const problem = `expected the result of explain, found ${describe(explanation)}`;
  if (typeof explanation?.size !== "number") throw invalidInput(problem);
  try {
    guardStack(WireError, () => checkNesting(explanation.fields));
    const table = joinText(decodeEach(explanationChunks(explanation, chosen)));
    return explanation.error ? `${table}error: ${explanation.error.message}\n` : table;
  } catch (cause) {
    // The tree may be JSON from anywhere. It is not validated first, so a malformed part fails here.
    if (cause instanceof BarewireError) throw cause;
    throw new InspectError("invalid-input", `${problem} that cannot be shown: ${(cause as Error).message}`, { cause });
  }
}

/** Overflows the stack for a tree that holds itself, or is deeper than `explain` can make. Its table would be endless. */
function checkNesting(fields: Explanation["fields"] | undefined): void {
  if (!Array.isArray(fields)) return;
  for (const field of fields) checkNesting(field.fields);
}

function* decodeEach(chunks: Iterable<Uint8Array>): Iterable<string> {
  for (const chunk of chunks) yield decodeUtf8Leniently(chunk);
}

/**
 * The table as UTF-8, in chunks of whole lines. The rows before an error are still given. Fields that were explained
 * with `TABLE_DETAIL` need their `input`.
 */
export function* explanationChunks(
  { fields, size, type }: Explanation<Iterable<LazyField>>,
  { bits = false, sizes = false, color = false }: RenderOptions = {},
  input?: Uint8Array,
): Generator<Uint8Array> {
  const text = new TableBuffer();
  try {
    if (sizes) {
      for (const line of sizeLines(fields, size)) text.write(`${line}\n`);
      return;
    }
    const table = new Table(text, Math.max("offset".length, String(size).length), bits, color, input);
    table.heading(`${printable(type ?? "message")} of ${size} bytes`);
    const levels: Level[] = [{ fields: fields[Symbol.iterator](), owner: undefined }];
    while (table.fill(levels)) yield text.take();
  } finally {
    yield text.take();
  }
}

/** A message or group whose fields are being shown. */
interface Level {
  fields: Iterator<LazyField>;
  owner: LazyField | undefined;
}

/** Any ASCII is valid packed varints, so a word is shown as `string "ok"`, without `(or packed int64 [111, 107])`. */
function alternativesToText(text: string, alternatives: LazyField["alternatives"]): LazyField["alternatives"] {
  if (alternatives.length === 0 || !WORD.test(text)) return alternatives;
  return alternatives.slice(0, MAX_ALTERNATIVES).filter(({ type }) => type !== "packed int64");
}

/** Writes rows of three columns: the offset, the bytes and their meaning. */
class Table {
  private readonly names = new Map<string, Snippet>();

  constructor(
    private readonly text: TableBuffer,
    private readonly offsetWidth: number,
    private readonly showsBits: boolean,
    private readonly hasColor: boolean,
    /** Without the input, the bytes come from the hex of each field. */
    private readonly input: Uint8Array | undefined,
  ) {}

  heading(title: string): void {
    this.painted("aside", "offset".padStart(this.offsetWidth));
    this.text.writeSpaces(2);
    this.painted("aside", "bytes ");
    this.startMeaning(2, 0);
    this.painted("aside", title);
    this.endRow();
  }

  /** Writes fields, depth first, until the buffer is full. False once there are no more. */
  fill(levels: Level[]): boolean {
    while (levels.length > 0 && !this.text.isFull) {
      const depth = levels.length - 1;
      const { done, value: field } = levels[depth].fields.next();
      if (done) {
        const { owner } = levels.pop() as Level;
        if (owner) this.endTagRow(owner, depth - 1);
        continue;
      }
      this.fieldRows(field, depth);
      if (field.fields) levels.push({ fields: field.fields[Symbol.iterator](), owner: field });
    }
    return levels.length > 0;
  }

  private fieldRows(field: LazyField, depth: number): void {
    const { tag, length = "", value } = field.hex;
    const valueSize = value === undefined ? 0 : field.size - (tag.length + length.length) / 2;
    const bytes = this.input ?? fromHex(tag + length + (value ?? "").slice(0, MAX_VALUE_BYTES * 2));
    const start = this.input ? field.offset : 0;
    const tagEnd = start + (tag.length >> 1);
    const valueStart = tagEnd + (length.length >> 1);
    const end = valueStart + Math.min(valueSize, MAX_VALUE_BYTES);
    for (let from = start; from < end; from += BYTES_PER_ROW) {
      const to = Math.min(end, from + BYTES_PER_ROW);
      this.startRow(field.offset + from - start);
      if (this.hasColor) {
        this.paintedHex("tag", bytes, from, Math.min(to, tagEnd));
        this.paintedHex("length", bytes, Math.max(from, tagEnd), Math.min(to, valueStart));
        this.paintedHex("value", bytes, Math.max(from, valueStart), to);
      } else {
        writeByTable(this.text, SPACED_HEX, bytes, from, to);
      }
      if (from === start) {
        this.startMeaning(to - from, depth);
        this.meaning(field);
      }
      this.endRow();
    }
    if (valueSize > MAX_VALUE_BYTES) this.asideRow(`… ${valueSize - MAX_VALUE_BYTES} more`);
    if (this.showsBits) for (const line of bitLines(field, bytes.subarray(valueStart, end))) this.asideRow(`  ${line}`);
  }

  private endTagRow({ hex: { endTag }, offset, size, number }: LazyField, depth: number): void {
    if (!endTag) return;
    const count = endTag.length / 2;
    this.startRow(offset + size - count);
    this.paintedHex("tag", fromHex(endTag), 0, count);
    this.startMeaning(count, depth);
    this.painted("tag", `${number}:EGROUP`);
    this.endRow();
  }

  private asideRow(aside: string): void {
    this.painted("aside", " ".repeat(this.offsetWidth));
    this.text.writeSpaces(2);
    this.painted("aside", aside);
    this.endRow();
  }

  private startRow(offset: number): void {
    this.color("aside");
    this.text.writeAligned(offset, this.offsetWidth);
    this.color("none");
    this.text.writeSpaces(2);
  }

  private paintedHex(role: keyof typeof COLORS, bytes: Uint8Array, start: number, end: number): void {
    if (start >= end) return;
    this.color(role);
    writeByTable(this.text, SPACED_HEX, bytes, start, end);
    this.color("none");
  }

  private startMeaning(bytesInRow: number, depth: number): void {
    this.text.writeSpaces((BYTES_PER_ROW - bytesInRow) * 3 + 1 + depth * 2);
  }

  private endRow(): void {
    this.text.trimEnd();
    this.text.writeCharacter("\n");
  }

  private meaning({ number, wireType, length, name, type, value, alternatives, notes }: LazyField): void {
    const { text } = this;
    this.color("tag");
    text.writeNumber(number);
    text.writeCharacter(":");
    this.name(wireType);
    this.color("none");
    if (length !== undefined) {
      this.color("length");
      text.writeSpaces(1);
      text.writeNumber(length);
      this.color("none");
    }
    text.writeSpaces(2);
    if (name) {
      this.name(name);
      text.write(": ");
    }
    this.name(type);
    // The value of a bytes field is in the column beside it.
    if (value !== undefined && type !== "bytes") {
      text.writeSpaces(1);
      this.color("value");
      this.value(type, value, BEST);
      this.color("none");
    }
    const others = type === "string" ? alternativesToText(value as string, alternatives) : alternatives;
    if (notes.length > 0 || others.length > 0) this.asides(notes, others);
  }

  /** Such as "(padded varint; or sint64 75, bool true)". */
  private asides(notes: string[], alternatives: LazyField["alternatives"]): void {
    const { text } = this;
    text.writeSpaces(2);
    this.color("aside");
    let separator = "(";
    for (const note of notes) {
      text.write(separator);
      text.writePrintable(note);
      separator = "; ";
    }
    for (let index = 0; index < Math.min(alternatives.length, MAX_ALTERNATIVES); index++) {
      const { type, value } = alternatives[index];
      if (index === 0) text.write(separator);
      text.write(index === 0 ? "or " : ", ");
      this.name(type);
      if (value === undefined) continue;
      text.writeSpaces(1);
      this.value(type, value, ALTERNATIVE);
    }
    text.writeCharacter(")");
    this.color("none");
  }

  private value(type: string, value: ExplainedValue, shown: Shown): void {
    const { text } = this;
    if (Array.isArray(value)) {
      text.writeCharacter("[");
      for (let index = 0; index < Math.min(value.length, shown.items); index++) {
        if (index > 0) writeSnippet(text, COMMA);
        this.scalar(value[index]);
      }
      text.write(value.length > shown.items ? ", …]" : "]");
    } else if (type === "string") {
      text.writePrintable(JSON.stringify((value as string).slice(0, shown.characters)));
      if ((value as string).length > shown.characters) text.write("…");
    } else {
      this.scalar(value);
    }
  }

  private scalar(value: string | number | boolean): void {
    if (typeof value === "number") this.text.writeNumber(value);
    else this.text.writePrintable(String(value));
  }

  /** Names come again and again, and to copy their bytes is faster than to read their characters. */
  private name(name: string): void {
    let snippet = this.names.get(name);
    if (!snippet) {
      snippet = snippetOf(printable(name));
      this.names.set(name, snippet);
    }
    writeSnippet(this.text, snippet);
  }

  private painted(role: keyof typeof COLORS, text: string): void {
    this.color(role);
    this.text.write(text);
    this.color("none");
  }

  private color(role: keyof typeof COLORS): void {
    if (this.hasColor) this.text.write(COLORS[role]);
  }
}
