// Bytes into a value: one loop over the tags, which looks each up in the type's plan.
import { finishOutput, takeBuffer } from "../bytes/output.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { invalidOption, within } from "../wire/error.ts";
import { cacheFor, type Input, viewAt } from "../wire/input.ts";
import { readLength } from "../wire/length.ts";
import { explainOverflow, maxDepthOf, tooDeep } from "../wire/limits.ts";
import { readPacked } from "../wire/packed.ts";
import { Kind } from "../wire/scalar-types.ts";
import { readScalar, writeScalar } from "../wire/scalars.ts";
import { skipValue } from "../wire/skip.ts";
import { readString } from "../wire/string.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";
import { readVarint32, writeVarint32 } from "../wire/varint.ts";
import { maxFieldsOf, tooManyFields } from "./limits.ts";
import { emptyValueIn, innerPlanOf, isInClosedEnum, type Plan, Shape, type Slot } from "./plan.ts";
import { missingField, zeroOf } from "./reflect.ts";
import { checkRequired } from "./required.ts";
import type { AnyMessage, DecodeOptions } from "./types.ts";

interface Decoding extends Input {
  maxDepth: number;
  maxFields: number;
  fieldCount: number;
  /** Whether any message lacked a required field when its bytes ended. Only then is the result searched for one. */
  mayBePartial: boolean;
}

const OPTION_NAMES = ["maxDepth", "maxFields", "allowPartial"];

export function decode(plan: Plan, bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
  const source = toBytes(bytes);
  const input: Decoding = {
    source,
    offset: 0,
    end: source.length,
    cache: cacheFor(source),
    maxDepth: maxDepthOf(options, OPTION_NAMES),
    maxFields: maxFieldsOf(options, source.length, invalidOption),
    fieldCount: 0,
    mayBePartial: false,
  };
  try {
    const message = readMessage(input, plan, undefined, 0, 0);
    if (input.mayBePartial && !options?.allowPartial) checkRequired(plan, message);
    return message;
  } catch (error) {
    throw explainOverflow(error);
  }
}

/**
 * Reads fields up to `input.end`, or to the end tag of `group`. If the same field came before, `earlier` is its
 * message, and reading into it is how the two copies merge.
 *
 * The plain way is to start from a message full of defaults and overwrite them, which stores most properties twice.
 * Fields mostly come in number order, so this fills in a default only when the loop has passed its field by.
 */
function readMessage(
  input: Decoding,
  plan: Plan,
  earlier: AnyMessage | undefined,
  group: number,
  depth: number,
): AnyMessage {
  if (depth > input.maxDepth) throw tooDeep(input.maxDepth, input.offset);
  const { byNumber, filled } = plan;
  const message = earlier ?? newMessage(input, plan);
  // Every slot before this index has its value or its default. From here on, none has a property yet.
  let firstUntouched = earlier ? plan.slots.length : 0;
  // The same place, in the list of the slots that have defaults.
  let nextDefault = earlier ? filled.length : 0;
  // The last run of unknown fields.
  let unknownStart = 0;
  let unknownEnd = -1;

  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    if (tag === NO_TAG) break;
    const slot = byNumber[fieldNumberOf(tag)];
    let isStored: boolean;
    if (slot !== undefined && (slot.tag === tag || slot.runTag === tag)) {
      const isFirst = slot.index >= firstUntouched;
      if (isFirst) {
        firstUntouched = slot.index + 1;
        for (; nextDefault < filled.length && filled[nextDefault].index < firstUntouched; nextDefault++) {
          const passed = filled[nextDefault];
          // The slot being read needs no default, unless its closed enum turns the value away.
          if (passed !== slot || slot.closedEnum) message[passed.property] = emptyValueIn(passed);
        }
      }
      // A message set's items are stored out of turn, so its fields may have values that this loop has not seen.
      isStored = readField(input, slot, tag, message, isFirst && !plan.messageSet, depth);
    } else {
      isStored = readOtherField(input, plan, tag, message, depth);
    }
    if (isStored) continue;
    // Unknown fields that follow one another are kept as one run, which replaces the shorter one.
    if (start === unknownEnd) message.$unknown.pop();
    else unknownStart = start;
    unknownEnd = input.offset;
    keepUnknown(message, viewAt(input, unknownStart, unknownEnd));
  }

  for (; nextDefault < filled.length; nextDefault++) {
    message[filled[nextDefault].property] = emptyValueIn(filled[nextDefault]);
  }
  if (plan.hasRequired && missingField(plan, message)) input.mayBePartial = true;
  return message;
}

function newMessage(input: Decoding, plan: Plan): AnyMessage {
  input.fieldCount += plan.filled.length;
  if (input.fieldCount > input.maxFields) throw tooManyFields(input.maxFields, input.offset);
  return {};
}

/** Reads a field whose tag is not in the plan. Returns false if it is unknown, and true for a known item of a message set. */
function readOtherField(input: Decoding, plan: Plan, tag: number, message: AnyMessage, depth: number): boolean {
  try {
    const item = plan.messageSet?.peekItem(input, tag, depth, input.maxDepth);
    const slot = item && plan.byNumber[item.number];
    if (!item || !slot) {
      skipValue(input, tag, depth, input.maxDepth);
      return false;
    }
    input.offset = item.contentStart;
    readField(input, slot, slot.tag, message, false, depth);
    input.offset = item.end;
    return true;
  } catch (error) {
    throw within(fieldNumberOf(tag), error);
  }
}

function keepUnknown(message: AnyMessage, run: Uint8Array): void {
  message.$unknown ??= [];
  message.$unknown.push(run);
}

/**
 * Reads the value after `tag` and stores it. `isFirst` says that the message has no value for the field yet.
 * Returns false if a closed enum has no such number, which makes the field an unknown one.
 */
function readField(
  input: Decoding,
  slot: Slot,
  tag: number,
  message: AnyMessage,
  isFirst: boolean,
  depth: number,
): boolean {
  const { property, shape, kind } = slot;
  try {
    if (tag !== slot.tag) {
      readRun(input, slot, message, isFirst);
      return true;
    }
    // Strings and int32s are the commonest, and are read without the call to `readScalar`.
    let value: unknown;
    if (kind === Kind.String) value = readString(input, slot.lenientUtf8);
    else if (kind === Kind.Int32) value = readVarint32(input);
    else if (kind !== Kind.Message) value = readScalar(input, kind);
    else value = readNested(input, slot, isFirst ? undefined : messageToMergeInto(message, slot), depth);

    if (shape === Shape.Map) return addEntry(input, slot, message, value as AnyMessage, isFirst);
    if (slot.closedEnum !== undefined && !isInClosedEnum(slot, value)) return false;
    if (shape === Shape.Oneof) message[property] = { case: slot.info.key, value };
    else if (shape !== Shape.Repeated) message[property] = value;
    else if (isFirst) message[property] = [value];
    else message[property].push(value);
    return true;
  } catch (error) {
    const isItem = shape === Shape.Repeated && tag === slot.tag;
    const index = isItem ? `[${isFirst ? 0 : message[property].length}]` : "";
    throw within(slot.info.key + index, error);
  }
}

/** Copies of a singular message merge. The items of a list or a map do not, and nor do different members of a oneof. */
function messageToMergeInto(message: AnyMessage, { property, shape, info }: Slot): AnyMessage | undefined {
  if (shape === Shape.Explicit) return message[property];
  return shape === Shape.Oneof && message[property]?.case === info.key ? message[property].value : undefined;
}

function readNested(input: Decoding, slot: Slot, earlier: AnyMessage | undefined, depth: number): AnyMessage {
  const outerEnd = input.end;
  if (slot.group === 0) input.end = readLength(input);
  const message = readMessage(input, innerPlanOf(slot), earlier, slot.group, depth + 1);
  input.end = outerEnd;
  return message;
}

function readRun(input: Decoding, slot: Slot, message: AnyMessage, isFirst: boolean): void {
  let values: unknown[] = readPacked(input, slot.kind);
  if (slot.closedEnum) values = keepKnownNumbers(slot, message, values);
  if (isFirst) message[slot.property] = values;
  else for (const value of values) message[slot.property].push(value);
}

/** Each number of a run that its closed enum does not have becomes an unknown field by itself. */
function keepKnownNumbers(slot: Slot, message: AnyMessage, numbers: unknown[]): unknown[] {
  return numbers.filter((number) => {
    if (isInClosedEnum(slot, number)) return true;
    const output = { buffer: takeBuffer(), length: 0 };
    writeVarint32(output, slot.tag);
    writeScalar(output, Kind.Int32, number);
    keepUnknown(message, finishOutput(output));
    return false;
  });
}

/** Returns false if the entry's value is a number that its closed enum does not have. The whole entry is then unknown. */
function addEntry(input: Decoding, slot: Slot, message: AnyMessage, entry: AnyMessage, isFirst: boolean): boolean {
  const [keySlot, valueSlot] = innerPlanOf(slot).slots;
  if (isFirst) message[slot.property] = new Map();
  if (slot.closedEnum && entry.value === undefined && entry.$unknown) return false;
  message[slot.property].set(entry.key ?? keySlot.zero, entry.value ?? absentEntryValue(input, valueSlot));
  return true;
}

/** An entry with no value holds the type's zero, or a message read from no bytes. */
function absentEntryValue(input: Decoding, valueSlot: Slot): unknown {
  if (valueSlot.kind !== Kind.Message) return zeroOf(valueSlot.info.type);
  const outerEnd = input.end;
  input.end = input.offset;
  const message = readMessage(input, innerPlanOf(valueSlot), undefined, 0, 0);
  input.end = outerEnd;
  return message;
}
