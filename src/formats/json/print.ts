import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { emptyValueIn, planOf, Shape } from "../../codec/plan.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { describe } from "../../support/describe.ts";
import { within } from "../../support/error.ts";
import { guardStack } from "../../support/stack.ts";
import { Code } from "../../syntax/scan-json.ts";
import { WireError } from "../../wire/error.ts";
import { isVarint32, Kind } from "../../wire/scalar-types.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { Contents, contentsOf, DECODED, type Entry, type MapEntry, printChecked } from "../contents.ts";
import { type Conversion, FORMAT_OPTIONS, type FormatOptions, startConversion } from "../conversion.ts";
import { invalidOption, SchemaError, tooDeep } from "../error.ts";
import { isExtension } from "../names.ts";
import { type Form, formOf, innerFormOf, keyOf, type Member, nameOf } from "./layout.ts";
import { JsonOutput } from "./output.ts";
import { writeScalar } from "./print-scalar.ts";
import { durationText, fieldMaskText, type Time, timestampText } from "./string-forms.ts";

/** Options for `toJson` and `toJsonValue`. */
export interface ToJsonOptions extends FormatOptions {
  /** The number of spaces to indent each level by. By default, the output is a single line. */
  indent?: number;
  /** Also prints zeros, empty strings, empty lists and empty maps. Unset optional and message fields stay out. */
  emitDefaults?: boolean;
  /** Prints field names as in the `.proto` file, instead of in camel case. */
  protoNames?: boolean;
  /** Prints enums as numbers instead of names. */
  enumNumbers?: boolean;
  /** Called once if unknown fields were left out. */
  onUnknownFields?(): void;
}

interface Printing {
  options: Conversion & ToJsonOptions;
  text: JsonOutput;
  /** How many messages lie around the one that is being written. */
  depth: number;
  sawUnknown: boolean;
}

const OPTION_NAMES = /* @__PURE__ */ FORMAT_OPTIONS.concat(
  "indent",
  "emitDefaults",
  "protoNames",
  "enumNumbers",
  "onUnknownFields",
);
const MAX_INDENT = 100;
/** A buffer that a longer text grew is let go. */
const MAX_SPARE_LENGTH = 1_048_576;

// Allocating a buffer costs more than printing a small message, so each call passes its own on.
let spare: JsonOutput | undefined;

/**
 * Converts a message to ProtoJSON text. Unknown fields are left out, because ProtoJSON cannot represent them.
 * @example toJson(Order, { id: 7n, placedAt: { seconds: 0 } }) // '{"id":"7","placedAt":"1970-01-01T00:00:00Z"}'
 */
export function toJson<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToJsonOptions): string {
  const checked = checkPrintOptions(type, options);
  const { text, sawUnknown } = guardStack(SchemaError, () =>
    printChecked(checked.root, value, checked.maxDepth, (plan, message, depthLeft) => {
      const printing = startPrinting(checked);
      writeMessage(printing, formOf(plan), contentsOf(plan, message, depthLeft), depthLeft);
      return printing;
    }),
  );
  if (text.length <= MAX_SPARE_LENGTH) spare = text;
  const json = text.takeText();
  if (sawUnknown) options?.onUnknownFields?.();
  return json;
}

/** The same text in pieces. */
export function* streamJson(type: Codec, contents: Contents, options: ToJsonOptions): Iterable<string> {
  const printing = startPrinting(checkPrintOptions(type, options));
  yield* streamMessage(printing, contents);
  yield printing.text.takeText();
  if (printing.sawUnknown) options.onUnknownFields?.();
}

function checkPrintOptions(type: unknown, given: ToJsonOptions | undefined): Printing["options"] {
  const options = startConversion(type, given, OPTION_NAMES);
  const { onUnknownFields } = options;
  const indent = options.indent ?? 0;
  if (!(indent >= 0 && indent <= MAX_INDENT)) {
    throw invalidOption(`indent must be a number from 0 to ${MAX_INDENT}, found ${describe(indent)}`);
  }
  if (onUnknownFields && typeof onUnknownFields !== "function") {
    throw invalidOption("onUnknownFields must be a function");
  }
  return options;
}

function startPrinting(options: Printing["options"]): Printing {
  const text = spare ?? new JsonOutput();
  spare = undefined;
  text.indent = Math.floor(options.indent ?? 0);
  return { options, text, depth: 0, sawUnknown: false };
}

// Messages

/**
 * `depthLeft` is passed on to `contentsOf`, and counts levels as the codec does. `typeUrl` is that of the Any that the
 * message lies in, which shares its object.
 */
function writeMessage(printing: Printing, form: Form, contents: Contents, depthLeft: number, typeUrl?: string): void {
  const { text, options } = printing;
  // Each Any starts a new decoding, so only this count sees all the levels.
  if (printing.depth++ > options.maxDepth) throw tooDeep(options.maxDepth);
  if (contents.unknown) printing.sawUnknown = true;
  if (form.wellKnown) {
    writeWellKnown(printing, form, contents, depthLeft);
  } else {
    const { members } = form;
    const { protoNames } = options;
    openObject(printing, typeUrl);
    const entries = shownEntries(printing, contents);
    for (let index = 0; index < entries.length; index++) {
      const { slot, value } = entries[index];
      const member = members[slot.index];
      try {
        text.startMember(keyOf(form, member, protoNames));
        writeField(printing, member, value, depthLeft);
      } catch (error) {
        throw within(nameOf(slot, protoNames), error);
      }
    }
    text.close(Code.CloseObject);
  }
  printing.depth--;
}

function writeField(printing: Printing, member: Member, value: unknown, depthLeft: number): void {
  const { shape } = member.slot;
  if (shape === Shape.Repeated) writeList(printing, member, value as unknown[], depthLeft);
  else if (shape === Shape.Map) writeMap(printing, member, value as MapEntry[], depthLeft - 1);
  else writeValue(printing, member, value, depthLeft);
}

function writeValue(printing: Printing, member: Member, value: unknown, depthLeft: number): void {
  if (member.slot.kind === Kind.Message) {
    const form = innerFormOf(member);
    writeMessage(printing, form, contentsOf(form.plan, value, depthLeft - 1), depthLeft - 1);
  } else {
    writeScalar(printing.text, member, value, printing.options.enumNumbers);
  }
}

function writeList(printing: Printing, member: Member, items: unknown[], depthLeft: number): void {
  const { text } = printing;
  if (isVarint32(member.slot.kind) && !member.slot.enumeration) {
    text.writeIntegers(items as number[]);
    return;
  }
  const isFlat = text.indent === 0 || !holdsObjects(member, items, depthLeft);
  text.open(Code.OpenList);
  for (let index = 0; index < items.length; index++) {
    try {
      text.startItem(isFlat);
      writeValue(printing, member, items[index], depthLeft);
    } catch (error) {
      throw insideItem(index, error);
    }
  }
  text.close(Code.CloseList, isFlat);
}

/** A list stays on one line unless it holds an object. */
function holdsObjects(member: Member, items: unknown[], depthLeft: number): boolean {
  if (member.slot.kind !== Kind.Message) return false;
  const { plan, wellKnown } = innerFormOf(member);
  // The fifth field of a Value is its Struct.
  if (wellKnown === "Value") {
    return items.some((item) => contentsOf(plan, item, depthLeft).entries[0]?.slot.index === 4);
  }
  return !wellKnown || wellKnown === "Any" || wellKnown === "Struct";
}

function writeMap(printing: Printing, member: Member, map: MapEntry[], depthLeft: number): void {
  const { text } = printing;
  const valueMember = innerFormOf(member).members[1];
  text.open(Code.OpenObject);
  for (let index = 0; index < map.length; index++) {
    const { key, value } = map[index];
    try {
      text.startMember(`${key}`);
      writeValue(printing, valueMember, value, depthLeft);
    } catch (error) {
      throw insideItem(key, error);
    }
  }
  text.close(Code.CloseObject);
}

function insideItem(key: unknown, error: unknown): unknown {
  return within(`[${typeof key === "string" ? JSON.stringify(key) : key}]`, error);
}

function shownEntries({ options }: Printing, contents: Contents): Entry[] {
  return options.emitDefaults ? entriesWithDefaults(contents) : contents.entries;
}

function entriesWithDefaults(contents: Contents): Entry[] {
  const values = valuesOf(contents);
  const entries = contents.plan.slots.map((slot) => {
    const fallback = isExtension(slot.info.name) ? undefined : emptyValueIn(slot);
    return { slot, value: values[slot.index] ?? fallback };
  });
  return entries.filter(({ value }) => value !== undefined);
}

/** The values by slot index. */
function valuesOf({ entries }: Contents): unknown[] {
  const values: unknown[] = [];
  for (const { slot, value } of entries) values[slot.index] = value;
  return values;
}

// Large messages, which outline.ts describes. Generators are slow, so only these pass through one.

function* streamMessage(printing: Printing, contents: Contents): Iterable<string> {
  const { text, options } = printing;
  const form = formOf(contents.plan);
  if (form.wellKnown) return writeMessage(printing, form, contents, DECODED);
  if (contents.unknown) printing.sawUnknown = true;
  printing.depth++;
  text.open(Code.OpenObject);
  for (const { slot, value } of shownEntries(printing, contents)) {
    const member = form.members[slot.index];
    try {
      text.startMember(keyOf(form, member, options.protoNames));
      if (slot.shape === Shape.Repeated || slot.shape === Shape.Map) yield* streamItems(printing, member, value);
      else if (value instanceof Contents) yield* streamMessage(printing, value);
      else writeValue(printing, member, value, DECODED);
    } catch (error) {
      throw within(nameOf(slot, options.protoNames), error);
    }
  }
  text.close(Code.CloseObject);
  printing.depth--;
}

function* streamItems(printing: Printing, member: Member, items: unknown): Iterable<string> {
  const { text } = printing;
  const isMap = member.slot.shape === Shape.Map;
  const itemMember = isMap ? innerFormOf(member).members[1] : member;
  const isFlat = !isMap && !holdsObjects(member, items as unknown[], DECODED);
  let index = 0;
  text.open(isMap ? Code.OpenObject : Code.OpenList);
  for (const next of items as Iterable<unknown>) {
    const key = isMap ? (next as MapEntry).key : index++;
    const item = isMap ? (next as MapEntry).value : next;
    try {
      if (isMap) text.startMember(`${key}`);
      else text.startItem(isFlat);
      if (item instanceof Contents) yield* streamMessage(printing, item);
      else writeValue(printing, itemMember, item, DECODED);
    } catch (error) {
      throw insideItem(key, error);
    }
    if (text.isFull) yield text.takeText();
  }
  text.close(isMap ? Code.CloseObject : Code.CloseList, isFlat);
}

// Well-known types

function writeWellKnown(printing: Printing, { wellKnown, members }: Form, contents: Contents, depthLeft: number): void {
  const { text } = printing;
  const held = valuesOf(contents);
  // A copy of the type from a proto2 file has absent fields where the original has zeros.
  const values =
    wellKnown === "Value" ? held : members.map(({ slot }) => held[slot.index] ?? emptyValueIn(slot) ?? slot.zero);
  if (wellKnown === "Timestamp") {
    text.writeString(timestampText(values as Time));
  } else if (wellKnown === "Duration") {
    text.writeString(durationText(values as Time));
  } else if (wellKnown === "FieldMask") {
    text.writeString(fieldMaskText((values[0] as string[]).map(withoutLoneSurrogates)));
  } else if (wellKnown === "Any") {
    writeAny(printing, withoutLoneSurrogates(values[0] as string), values[1] as Uint8Array);
  } else {
    // The rest are written as their one field, or as the one that is set.
    const index = values.findIndex((value) => value !== undefined);
    if (wellKnown === "Value" && (index < 0 || !Number.isFinite(values[1] ?? 0))) {
      throw new SchemaError("invalid-value", "JSON cannot hold a Value that is unset, NaN or infinite");
    }
    writeField(printing, members[index], values[index], depthLeft);
  }
}

function writeAny(printing: Printing, url: string, bytes: Uint8Array): void {
  const { text, options } = printing;
  if (!url && bytes.length === 0) {
    text.write("{}");
    return;
  }
  const type = findAnyType(url, options);
  if (!type) throw unknownAnyType(url);
  const form = formOf(planOf(type));
  const contents = contentsOf(form.plan, unpack(options, type, bytes), DECODED);
  if (form.wellKnown) {
    openObject(printing, url);
    text.startMember("value");
    writeMessage(printing, form, contents, DECODED);
    text.close(Code.CloseObject);
    return;
  }
  writeMessage(printing, form, contents, DECODED, url);
  if (shownEntries(printing, contents).some(({ slot }) => nameOf(slot, options.protoNames) === "@type")) {
    throw new SchemaError("invalid-value", `${type.name} has a field that is called "@type" too`);
  }
}

function unpack({ maxDepth, maxFields }: Conversion, type: Codec, bytes: Uint8Array): AnyMessage {
  try {
    return type.decode(bytes, { maxDepth, maxFields, allowPartial: true });
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const { code, reason, message, limit } = error;
    if (code === "too-deep" || code === "too-large") throw new SchemaError(code, reason, {}, limit);
    throw new SchemaError("invalid-value", `the Any's bytes are not a valid ${type.name}: ${message}`);
  }
}

function openObject({ text }: Printing, typeUrl: string | undefined): void {
  text.open(Code.OpenObject);
  if (typeUrl === undefined) return;
  text.startMember("@type");
  text.writeString(typeUrl);
}
