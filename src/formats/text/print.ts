import { type Snippet, snippetOf, TextBuffer } from "../../bytes/text-buffer.ts";
import { concatBytes } from "../../bytes/view.ts";
import { compareKeys } from "../../codec/loose-forms.ts";
import { innerPlanOf, type Plan, Shape, type Slot } from "../../codec/plan.ts";
import type { Codec, Enumeration } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { guardStack } from "../../support/stack.ts";
import type { DepthOptions } from "../../wire/limits.ts";
import { Kind, type ScalarType } from "../../wire/scalar-types.ts";
import { Contents, contentsOf, DECODED, type Entry, type MapEntry, printChecked } from "../contents.ts";
import { startConversion } from "../conversion.ts";
import { SchemaError } from "../error.ts";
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

interface Printing {
  text: TextBuffer;
  /** The `depthLeft` of the outermost message. */
  maxDepth: number;
  showsUnknown: boolean;
}

const CLOSER = /* @__PURE__ */ snippetOf("}\n");

/** What comes before the values of a type's fields, by slot index and made on first use. */
const openersOf = /* @__PURE__ */ cached((_: Plan): Snippet[] => []);

/**
 * Converts a message to protobuf text format, as `protoc --decode` prints it.
 * @example toText(Point, { x: 1, y: -2 }) // "x: 1\ny: -2\n"
 */
export function toText<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToTextOptions): string {
  const { root, maxDepth, unknownFields } = startConversion(type, options, ["maxDepth", "unknownFields"]);
  return guardStack(SchemaError, () =>
    printChecked(root, value, maxDepth, (plan, message, depthLeft) => {
      const text = new TextBuffer();
      const printing = { text, maxDepth: depthLeft, showsUnknown: unknownFields !== false };
      writeMessage(printing, contentsOf(plan, message, depthLeft), 0);
      return text.takeText();
    }),
  );
}

/** The same text in pieces. */
export function* streamText(contents: Contents): Iterable<Uint8Array> {
  const text = new TextBuffer();
  yield* streamMessage({ text, maxDepth: DECODED, showsUnknown: true }, contents, 0);
  yield text.take();
}

/** Generators are slow, so only large messages pass through one. */
function* streamMessage(printing: Printing, { plan, entries, unknown }: Contents, depth: number): Iterable<Uint8Array> {
  const { text } = printing;
  for (const entry of entries) {
    const { slot } = entry;
    const opener = openerOf(plan, slot);
    for (const item of itemsOf(entry)) {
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

function writeMessage(printing: Printing, { plan, entries, unknown }: Contents, depth: number): void {
  const openers = openersOf(plan);
  for (const entry of entries) {
    const { slot, value } = entry;
    openers[slot.index] ??= openerOf(plan, slot);
    const opener = openers[slot.index];
    if (slot.shape !== Shape.Repeated && slot.shape !== Shape.Map) writeItem(printing, opener, slot, value, depth);
    else for (const item of itemsOf(entry)) writeItem(printing, opener, slot, item, depth);
  }
  if (!unknown || !printing.showsUnknown) return;
  for (const chunk of rawChunks(concatBytes(unknown), depth)) printing.text.write(chunk);
}

function writeItem(printing: Printing, opener: Snippet, slot: Slot, item: unknown, depth: number): void {
  const { text, maxDepth } = printing;
  startLine(text, opener, depth);
  if (slot.kind === Kind.Message) {
    writeMessage(printing, contentsOf(innerPlanOf(slot), item, maxDepth - depth - 1), depth + 1);
    startLine(text, CLOSER, depth);
  } else {
    writeScalar(text, slot.info.type as ScalarType | Enumeration, item);
    text.writeCharacter("\n");
  }
}

function startLine(text: TextBuffer, start: Snippet, depth: number): void {
  text.writeSpaces(2 * depth);
  text.writeSnippet(start);
}

function openerOf(plan: Plan, { info, kind }: Slot): Snippet {
  const name = textNameOf(info, plan);
  const rival = textFieldsNamed(plan, name).find((other) => other !== info);
  if (rival) throw new SchemaError("invalid-value", clash(name, info, rival));
  return snippetOf(kind === Kind.Message ? `${name} {\n` : `${name}: `);
}

function itemsOf({ slot, value }: Entry): Iterable<unknown> {
  // A map is printed as its entries, in the order of their keys.
  if (slot.shape === Shape.Map) return (value as MapEntry[]).sort((a, b) => compareKeys(a.key, b.key));
  return slot.shape === Shape.Repeated ? (value as Iterable<unknown>) : [value];
}
