import { type Snippet, snippetOf, writeSnippet } from "../../bytes/fast/snippet.ts";
import { TextBuffer } from "../../bytes/text-buffer.ts";
import { concatBytes } from "../../bytes/view.ts";
import { compareKeys } from "../../codec/map-keys.ts";
import { innerPlanOf, type Plan, Shape, type Slot } from "../../codec/plan.ts";
import type { Codec, Enumeration } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { checkStack } from "../../support/stack.ts";
import type { DepthOptions } from "../../wire/limits.ts";
import { Kind, type ScalarType } from "../../wire/scalar-types.ts";
import { Contents, contentsOf, printChecked, type SetField, type Trust } from "../contents.ts";
import { startConversion } from "../conversion.ts";
import { guardConversion, SchemaError } from "../error.ts";
import { giveUp, type MapEntry } from "../fast/decoded-form.ts";
import { clash, textFieldsNamed, textNameOf } from "../names.ts";
import { rawChunks } from "./print-raw.ts";
import { writeScalar } from "./print-scalar.ts";

/** Options for `toText`. */
export interface ToTextOptions extends DepthOptions {
  /**
   * If false, unknown fields are left out. By default they are printed by number, which `fromText` cannot read back.
   */
  unknownFields?: boolean;
}

interface TextPrinting extends Trust {
  text: TextBuffer;
  showsUnknown: boolean;
}

const CLOSER = /* @__PURE__ */ snippetOf("}\n");

/** How the line of each field starts, such as "id: " or "item {", by slot index. Each is made on first use. */
const openersOf = /* @__PURE__ */ cached((_: Plan): Snippet[] => []);

/**
 * Converts a message to protobuf text format, as `protoc --decode` prints it.
 * @example toText(Point, { x: 1, y: -2 }) // "x: 1\ny: -2\n"
 */
export function toText<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToTextOptions): string {
  const { root, maxDepth, unknownFields } = startConversion(type, options, ["maxDepth", "unknownFields"]);
  return guardConversion(() =>
    printChecked(root, value, maxDepth, (plan, message, trust) => {
      const text = new TextBuffer();
      const printing = { text, ...trust, showsUnknown: unknownFields !== false };
      writeMessage(printing, contentsOf(plan, message, trust.isDecoded), 0);
      return text.takeText();
    }),
  );
}

/** Yields the text of `toText` in pieces, for `printInPieces`. */
export function* streamText(contents: Contents): Iterable<Uint8Array> {
  const text = new TextBuffer();
  yield* streamMessage({ text, isDecoded: true, maxDepth: Number.POSITIVE_INFINITY, showsUnknown: true }, contents, 0);
  yield text.take();
}

/** Generators are slow, so only large messages pass through one. */
function* streamMessage(
  printing: TextPrinting,
  { plan, fields, unknown }: Contents,
  depth: number,
): Iterable<Uint8Array> {
  const { text } = printing;
  for (const field of fields) {
    const { slot } = field;
    const opener = openerOf(plan, slot);
    for (const item of itemsOf(field)) {
      if (item instanceof Contents) {
        startLine(text, opener, depth);
        yield* streamMessage(printing, item, depth + 1);
        startLine(text, CLOSER, depth);
      } else {
        writeItem(printing, opener, slot, item, depth);
      }
      if (text.isFull) yield text.take();
    }
  }
  for (const chunk of unknown ? rawChunks(concatBytes(unknown), depth) : []) {
    text.write(chunk);
    if (text.isFull) yield text.take();
  }
}

function writeMessage(printing: TextPrinting, { plan, fields, unknown }: Contents, depth: number): void {
  checkStack(depth);
  if (!printing.isDecoded && depth > printing.maxDepth) giveUp();
  const openers = openersOf(plan);
  for (const field of fields) {
    const { slot, value } = field;
    openers[slot.index] ??= openerOf(plan, slot);
    const opener = openers[slot.index];
    if (slot.shape !== Shape.Repeated && slot.shape !== Shape.Map) writeItem(printing, opener, slot, value, depth);
    else for (const item of itemsOf(field)) writeItem(printing, opener, slot, item, depth);
  }
  if (!unknown || !printing.showsUnknown) return;
  for (const chunk of rawChunks(concatBytes(unknown), depth)) printing.text.write(chunk);
}

function writeItem(printing: TextPrinting, opener: Snippet, slot: Slot, item: unknown, depth: number): void {
  const { text, isDecoded } = printing;
  startLine(text, opener, depth);
  if (slot.kind === Kind.Message) {
    writeMessage(printing, contentsOf(innerPlanOf(slot), item, isDecoded), depth + 1);
    startLine(text, CLOSER, depth);
  } else {
    writeScalar(text, slot.info.type as ScalarType | Enumeration, item);
    text.writeCharacter("\n");
  }
}

function startLine(text: TextBuffer, start: Snippet, depth: number): void {
  text.writeSpaces(2 * depth);
  writeSnippet(text, start);
}

function openerOf(plan: Plan, { info, kind }: Slot): Snippet {
  const name = textNameOf(info, plan);
  const rival = textFieldsNamed(plan, name).find((other) => other !== info);
  if (rival) throw new SchemaError("invalid-value", clash(name, info, rival));
  return snippetOf(kind === Kind.Message ? `${name} {\n` : `${name}: `);
}

function itemsOf({ slot, value }: SetField): Iterable<unknown> {
  // A map is printed as its entries, in the order of their keys.
  if (slot.shape === Shape.Map) return (value as MapEntry[]).sort((a, b) => compareKeys(a.key, b.key));
  return slot.shape === Shape.Repeated ? (value as Iterable<unknown>) : [value];
}
