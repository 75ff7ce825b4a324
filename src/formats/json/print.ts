import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { emptyValueIn, planOf, Shape } from "../../codec/plan.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { describe } from "../../support/describe.ts";
import { within } from "../../support/error.ts";
import { checkStack } from "../../support/stack.ts";
import { Code } from "../../syntax/scan-json.ts";
import { WireError } from "../../wire/error.ts";
import { isVarint32, Kind } from "../../wire/scalar-types.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { Contents, contentsOf, contentsOfDecoded, printChecked, type SetField, type Trust } from "../contents.ts";
import { type Conversion, FORMAT_OPTIONS, type FormatOptions, startConversion } from "../conversion.ts";
import { guardConversion, invalidOption, SchemaError, tooDeep } from "../error.ts";
import type { MapEntry } from "../fast/decoded-form.ts";
import { isExtension } from "../names.ts";
import { innerLayoutOf, keyOf, type Layout, layoutOf, type Member, nameOf } from "./layout.ts";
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

interface JsonPrinting extends Trust {
  options: Conversion & ToJsonOptions;
  text: JsonOutput;
  /** How many messages enclose the one that is being written. */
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
/** The buffer is not kept for the next call if a text longer than this has grown it. */
const MAX_SPARE_LENGTH = 1_048_576;

// Allocating a buffer costs more than printing a small message, so each call leaves its buffer for the next.
let spare: JsonOutput | undefined;

/**
 * Converts a message to ProtoJSON text. Unknown fields are left out, because ProtoJSON cannot represent them.
 * @example toJson(Order, { id: 7n, placedAt: { seconds: 0 } }) // '{"id":"7","placedAt":"1970-01-01T00:00:00Z"}'
 */
export function toJson<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToJsonOptions): string {
  const checked = checkPrintOptions(type, options);
  const { text, sawUnknown } = guardConversion(() =>
    printChecked(checked.root, value, checked.maxDepth, (plan, message, trust) => {
      const printing = startPrinting(checked, trust);
      writeMessage(printing, layoutOf(plan), contentsOf(plan, message, trust.isDecoded));
      return printing;
    }),
  );
  if (text.length <= MAX_SPARE_LENGTH) spare = text;
  const json = guardConversion(() => text.takeText());
  if (sawUnknown) options?.onUnknownFields?.();
  return json;
}

/** Yields the text of `toJson` in pieces, for `printInPieces`. */
export function* streamJson(type: Codec, contents: Contents, options: ToJsonOptions): Iterable<string> {
  const checked = checkPrintOptions(type, options);
  const printing = startPrinting(checked, { isDecoded: true, maxDepth: checked.maxDepth });
  yield* streamMessage(printing, contents);
  yield printing.text.takeText();
  if (printing.sawUnknown) options.onUnknownFields?.();
}

function checkPrintOptions(type: unknown, given: ToJsonOptions | undefined): JsonPrinting["options"] {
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

function startPrinting(options: JsonPrinting["options"], { isDecoded, maxDepth }: Trust): JsonPrinting {
  const text = spare ?? new JsonOutput();
  spare = undefined;
  text.indent = Math.floor(options.indent ?? 0);
  return { options, text, isDecoded, maxDepth, depth: 0, sawUnknown: false };
}

// Messages

/** `typeUrl` is given for the content of an Any, whose fields share one object with "@type". */
function writeMessage(printing: JsonPrinting, layout: Layout, contents: Contents, typeUrl?: string): void {
  const { text, options } = printing;
  // The content of each Any is decoded by itself, so the codec never sees the whole depth.
  checkStack(printing.depth);
  if (printing.depth++ > printing.maxDepth) throw tooDeep(options.maxDepth);
  if (contents.unknown) printing.sawUnknown = true;
  if (layout.wellKnown) {
    writeWellKnown(printing, layout, contents);
  } else {
    const { members } = layout;
    const { protoNames } = options;
    openObject(printing, typeUrl);
    const fields = shownFields(printing, contents);
    for (let index = 0; index < fields.length; index++) {
      const { slot, value } = fields[index];
      const member = members[slot.index];
      try {
        text.startMember(keyOf(layout, member, protoNames));
        writeField(printing, member, value);
      } catch (error) {
        throw within(nameOf(slot, protoNames), error);
      }
    }
    text.close(Code.CloseObject);
  }
  printing.depth--;
}

function writeField(printing: JsonPrinting, member: Member, value: unknown): void {
  const { shape } = member.slot;
  if (shape === Shape.Repeated) writeList(printing, member, value as unknown[]);
  else if (shape === Shape.Map) writeMap(printing, member, value as MapEntry[]);
  else writeValue(printing, member, value);
}

function writeValue(printing: JsonPrinting, member: Member, value: unknown): void {
  if (member.slot.kind === Kind.Message) {
    const layout = innerLayoutOf(member);
    writeMessage(printing, layout, contentsOf(layout.plan, value, printing.isDecoded));
  } else {
    writeScalar(printing.text, member, value, printing.options.enumNumbers);
  }
}

function writeList(printing: JsonPrinting, member: Member, items: unknown[]): void {
  const { text } = printing;
  if (isVarint32(member.slot.kind) && !member.slot.enumeration) {
    text.writeIntegers(items as number[]);
    return;
  }
  const isFlat = text.indent === 0 || !holdsObjects(printing, member, items);
  text.open(Code.OpenList);
  for (let index = 0; index < items.length; index++) {
    try {
      text.startItem(isFlat);
      writeValue(printing, member, items[index]);
    } catch (error) {
      throw insideItem(index, error);
    }
  }
  text.close(Code.CloseList, isFlat);
}

/** A list stays on one line unless it holds an object. */
function holdsObjects({ isDecoded }: JsonPrinting, member: Member, items: unknown[]): boolean {
  if (member.slot.kind !== Kind.Message) return false;
  const { plan, wellKnown } = innerLayoutOf(member);
  if (wellKnown === "Value") {
    // The fifth field of a Value is its Struct.
    return items.some((item) => contentsOf(plan, item, isDecoded).fields[0]?.slot.index === 4);
  }
  return !wellKnown || wellKnown === "Any" || wellKnown === "Struct";
}

function writeMap(printing: JsonPrinting, member: Member, map: MapEntry[]): void {
  const { text } = printing;
  const valueMember = innerLayoutOf(member).members[1];
  text.open(Code.OpenObject);
  for (let index = 0; index < map.length; index++) {
    const { key, value } = map[index];
    try {
      text.startMember(`${key}`);
      writeValue(printing, valueMember, value);
    } catch (error) {
      throw insideItem(key, error);
    }
  }
  text.close(Code.CloseObject);
}

function insideItem(key: unknown, error: unknown): unknown {
  return within(`[${typeof key === "string" ? JSON.stringify(key) : key}]`, error);
}

function shownFields({ options }: JsonPrinting, contents: Contents): SetField[] {
  return options.emitDefaults ? fieldsWithDefaults(contents) : contents.fields;
}

function fieldsWithDefaults(contents: Contents): SetField[] {
  const values = valuesOf(contents);
  const fields = contents.plan.slots.map((slot) => {
    const fallback = isExtension(slot.info.name) ? undefined : emptyValueIn(slot);
    return { slot, value: values[slot.index] ?? fallback };
  });
  return fields.filter(({ value }) => value !== undefined);
}

/** The values by slot index. */
function valuesOf({ fields }: Contents): unknown[] {
  const values: unknown[] = [];
  for (const { slot, value } of fields) values[slot.index] = value;
  return values;
}

// Large messages, as print-in-pieces.ts supplies them. Generators are slow, so only these pass through one.

function* streamMessage(printing: JsonPrinting, contents: Contents): Iterable<string> {
  const { text, options } = printing;
  const layout = layoutOf(contents.plan);
  if (layout.wellKnown) return writeMessage(printing, layout, contents);
  if (contents.unknown) printing.sawUnknown = true;
  printing.depth++;
  text.open(Code.OpenObject);
  for (const { slot, value } of shownFields(printing, contents)) {
    const member = layout.members[slot.index];
    try {
      text.startMember(keyOf(layout, member, options.protoNames));
      if (slot.shape === Shape.Repeated || slot.shape === Shape.Map) yield* streamItems(printing, member, value);
      else if (value instanceof Contents) yield* streamMessage(printing, value);
      else writeValue(printing, member, value);
    } catch (error) {
      throw within(nameOf(slot, options.protoNames), error);
    }
  }
  text.close(Code.CloseObject);
  printing.depth--;
}

function* streamItems(printing: JsonPrinting, member: Member, items: unknown): Iterable<string> {
  const { text } = printing;
  const isMap = member.slot.shape === Shape.Map;
  const itemMember = isMap ? innerLayoutOf(member).members[1] : member;
  const isFlat = !isMap && !holdsObjects(printing, member, items as unknown[]);
  let index = 0;
  text.open(isMap ? Code.OpenObject : Code.OpenList);
  for (const next of items as Iterable<unknown>) {
    const key = isMap ? (next as MapEntry).key : index++;
    const item = isMap ? (next as MapEntry).value : next;
    try {
      if (isMap) text.startMember(`${key}`);
      else text.startItem(isFlat);
      if (item instanceof Contents) yield* streamMessage(printing, item);
      else writeValue(printing, itemMember, item);
    } catch (error) {
      throw insideItem(key, error);
    }
    if (text.isFull) yield text.takeText();
  }
  text.close(isMap ? Code.CloseObject : Code.CloseList, isFlat);
}

// Well-known types

function writeWellKnown(printing: JsonPrinting, { wellKnown, members }: Layout, contents: Contents): void {
  const { text } = printing;
  const held = valuesOf(contents);
  // A copy of the type from a proto2 file has absent fields where the original has zeros.
  const zeroIn = ({ slot }: Member): unknown => (slot.info.decodeAs ? slot.zero : (emptyValueIn(slot) ?? slot.zero));
  const values = wellKnown === "Value" ? held : members.map((member, index) => held[index] ?? zeroIn(member));
  if (wellKnown === "Timestamp") {
    text.writeString(timestampText(values as Time));
  } else if (wellKnown === "Duration") {
    text.writeString(durationText(values as Time));
  } else if (wellKnown === "FieldMask") {
    text.writeString(fieldMaskText((values[0] as string[]).map(withoutLoneSurrogates)));
  } else if (wellKnown === "Any") {
    writeAny(printing, withoutLoneSurrogates(values[0] as string), values[1] as Uint8Array);
  } else {
    // A wrapper, a Struct or a ListValue is written as its only field, and a Value as the field that is set.
    const index = values.findIndex((value) => value !== undefined);
    if (wellKnown === "Value" && (index < 0 || !Number.isFinite(values[1] ?? 0))) {
      throw new SchemaError("invalid-value", "JSON cannot hold a Value that is unset, NaN or infinite");
    }
    writeField(printing, members[index], values[index]);
  }
}

function writeAny(printing: JsonPrinting, url: string, bytes: Uint8Array): void {
  const { text, options } = printing;
  if (!url && bytes.length === 0) {
    text.write("{}");
    return;
  }
  const type = findAnyType(url, options);
  if (!type) throw unknownAnyType(url);
  const layout = layoutOf(planOf(type));
  const contents = contentsOfDecoded(layout.plan, unpack(options, type, bytes));
  if (layout.wellKnown) {
    openObject(printing, url);
    text.startMember("value");
    writeMessage(printing, layout, contents);
    text.close(Code.CloseObject);
    return;
  }
  writeMessage(printing, layout, contents, url);
  if (shownFields(printing, contents).some(({ slot }) => nameOf(slot, options.protoNames) === "@type")) {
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

function openObject({ text }: JsonPrinting, typeUrl: string | undefined): void {
  text.open(Code.OpenObject);
  if (typeUrl === undefined) return;
  text.startMember("@type");
  text.writeString(typeUrl);
}
