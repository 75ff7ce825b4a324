// Bytes into a value: one loop over the tags, which looks each up in the type's plan.
import { finishOutput, takeBuffer } from "../bytes/output.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { invalidOption, within } from "../wire/error.ts";
import { cacheFor, type Input, viewAt } from "../wire/input.ts";
import { readValueEnd } from "../wire/length.ts";
import { explainOverflow, maxDepthOf, tooDeep } from "../wire/limits.ts";
import { readPacked } from "../wire/packed.ts";
import { Kind } from "../wire/scalar-types.ts";
import { readScalar, writeScalar } from "../wire/scalars.ts";
import { skipValue } from "../wire/skip.ts";
import { readString } from "../wire/string.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";
import { readVarint32, writeVarint32 } from "../wire/varint.ts";
import { maxFieldsOf, tooManyFields } from "./limits.ts";
import { emptyValueIn, fitsEnum, innerPlanOf, type Plan, Shape, type Slot } from "./plan.ts";
import { getField, missingField, zeroOf } from "./reflect.ts";
import { checkRequired } from "./required.ts";
import type { AnyMessage, DecodeOptions } from "./types.ts";

export interface Decoding extends Input {
  maxDepth: number;
  maxFields: number;
  fieldCount: number;
  /** Whether any message lacked a required field when its bytes ended. Only then is the result searched for one. */
  mayBePartial: boolean;
  /** The last stretch of unknown fields that was kept, and the message that it belongs to. */
  lastUnknown: { message: AnyMessage; start: number; end: number } | undefined;
}

const OPTION_NAMES = ["maxDepth", "maxFields", "allowPartial"];

/** Reads the outermost message. A compiled codec has its own function for this. */
export type ReadRoot = (input: Decoding, plan: Plan) => AnyMessage;

const readByTable: ReadRoot = (input, plan) => readMessage(input, plan, undefined, 0, 0);

export function decode(
  plan: Plan,
  bytes: ByteInput,
  options: DecodeOptions | undefined,
  readRoot = readByTable,
): AnyMessage {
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
    lastUnknown: undefined,
  };
  try {
    const message = readRoot(input, plan);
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
 * Fields mostly come in number order, so this gives a field its default only when a later one turns up without it.
 */
function readMessage(
  input: Decoding,
  plan: Plan,
  earlier: AnyMessage | undefined,
  group: number,
  depth: number,
): AnyMessage {
  if (depth > input.maxDepth) throw tooDeep(input.maxDepth, input.offset);
  const message = earlier ?? newMessage(input, plan);
  const slotCount = plan.slots.length;
  // The slots before this index have their value or their default. The others have no property yet.
  // A message set has no defaults, and its items may set any slot.
  let settled = earlier || plan.messageSet ? slotCount : 0;

  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    if (tag === NO_TAG) break;
    const slot = plan.byNumber[fieldNumberOf(tag)];
    if (slot === undefined || (tag !== slot.tag && tag !== slot.runTag)) {
      readOtherField(input, plan, tag, message, start, depth);
      continue;
    }
    const isFirst = slot.index >= settled;
    if (isFirst) {
      // A closed enum may turn the value away, so its own slot gets a default too.
      fillDefaults(plan, message, settled, slot.closedEnum ? slot.index + 1 : slot.index);
      settled = slot.index + 1;
    }
    readField(input, slot, tag, message, start, isFirst, depth);
  }

  fillDefaults(plan, message, settled, slotCount);
  if (plan.requiredCount > 0 && missingField(plan, message)) input.mayBePartial = true;
  return message;
}

function newMessage(input: Decoding, plan: Plan): AnyMessage {
  input.fieldCount += plan.slotsWithDefaults.length;
  if (input.fieldCount > input.maxFields) throw tooManyFields(input.maxFields, input.offset);
  return {};
}

/** Gives their defaults to the slots from index `from` up to, but not including, `to`. */
function fillDefaults(
  { slotsWithDefaults, defaultsBefore }: Plan,
  message: AnyMessage,
  from: number,
  to: number,
): void {
  for (let index = defaultsBefore[from]; index < defaultsBefore[to]; index++) {
    const slot = slotsWithDefaults[index];
    message[slot.property] = emptyValueIn(slot);
  }
}

/**
 * Reads what follows `tag`, and stores it in the message. The field starts at `start`, and `isFirst` says that the
 * message has nothing of it yet.
 */
function readField(
  input: Decoding,
  slot: Slot,
  tag: number,
  message: AnyMessage,
  start: number,
  isFirst: boolean,
  depth: number,
): void {
  const { property, shape } = slot;
  try {
    if (tag === slot.runTag) {
      const values = keepKnownNumbers(slot, message, readPacked(input, slot.kind));
      if (isFirst) message[property] = values;
      else for (const value of values) message[property].push(value);
    } else if (shape === Shape.Map) {
      if (isFirst) message[property] = new Map();
      readEntry(input, slot, message, start, depth + 1);
    } else {
      // Copies of a singular message merge. The items of a list do not, and nor do different members of a oneof.
      const mayMerge = !isFirst && shape !== Shape.Repeated;
      const value = readValue(input, slot, mayMerge ? (getField(message, slot.info) as AnyMessage) : undefined, depth);
      if (!fitsEnum(slot, value)) keepUnknown(input, message, start);
      else if (shape === Shape.Oneof) message[property] = { case: slot.info.key, value };
      else if (shape !== Shape.Repeated) message[property] = value;
      else if (isFirst) message[property] = [value];
      else message[property].push(value);
    }
  } catch (error) {
    const isItem = shape === Shape.Repeated && tag === slot.tag;
    const index = isItem ? `[${isFirst ? 0 : message[property].length}]` : "";
    throw within(slot.info.key + index, error);
  }
}

function readValue(input: Decoding, slot: Slot, earlier: AnyMessage | undefined, depth: number): unknown {
  const { kind } = slot;
  // Strings and int32s are the commonest, and are read without the switch of `readScalar`.
  if (kind === Kind.String) return readString(input, slot.lenientUtf8);
  if (kind === Kind.Int32) return readVarint32(input);
  if (kind !== Kind.Message) return readScalar(input, kind);
  const outerEnd = input.end;
  if (slot.group === 0) input.end = readValueEnd(input);
  const message = readMessage(input, innerPlanOf(slot), earlier, slot.group, depth + 1);
  input.end = outerEnd;
  return message;
}

/** The numbers that a closed enum does not have become unknown fields, each under a tag of its own. */
export function keepKnownNumbers(slot: Slot, message: AnyMessage, values: unknown[]): unknown[] {
  if (!slot.closedEnum || values.every((value) => fitsEnum(slot, value))) return values;
  const output = { buffer: takeBuffer(), length: 0 };
  for (const value of values.filter((value) => !fitsEnum(slot, value))) {
    writeVarint32(output, slot.tag);
    writeScalar(output, Kind.Int32, value);
  }
  message.$unknown ??= [];
  message.$unknown.push(finishOutput(output));
  return values.filter((value) => fitsEnum(slot, value));
}

/** An entry is a message with a key and a value. Either may be absent or come twice, and other fields are dropped. */
function readEntry(input: Decoding, slot: Slot, message: AnyMessage, start: number, depth: number): void {
  const [keySlot, valueSlot] = innerPlanOf(slot).slots;
  const outerEnd = input.end;
  input.end = readValueEnd(input);
  if (depth > input.maxDepth) throw tooDeep(input.maxDepth, input.offset);
  let key = keySlot.zero;
  let value: unknown;
  for (let tag = nextTag(input, 0); tag !== NO_TAG; tag = nextTag(input, 0)) {
    try {
      if (tag === keySlot.tag) key = readValue(input, keySlot, undefined, depth);
      else if (tag === valueSlot.tag) value = readValue(input, valueSlot, value as AnyMessage, depth);
      else skipValue(input, tag, depth, input.maxDepth);
    } catch (error) {
      throw within([keySlot, valueSlot].find((part) => part.tag === tag)?.property ?? fieldNumberOf(tag), error);
    }
  }
  // The entry's bytes have ended, so `readMessage` gives an empty message here.
  value ??= zeroOf(valueSlot.info.type) ?? readMessage(input, innerPlanOf(valueSlot), undefined, 0, depth);
  input.end = outerEnd;
  if (fitsEnum(valueSlot, value)) message[slot.property].set(key, value);
  else keepUnknown(input, message, start);
}

/** Reads a field whose tag is not in the plan: an unknown field, or an item of a message set. */
function readOtherField(
  input: Decoding,
  plan: Plan,
  tag: number,
  message: AnyMessage,
  start: number,
  depth: number,
): void {
  try {
    const item = plan.messageSet?.peekItem(input, tag, depth, input.maxDepth);
    const slot = item && plan.byNumber[item.number];
    if (item && slot) {
      input.offset = item.contentStart;
      readField(input, slot, slot.tag, message, start, false, depth);
      input.offset = item.end;
    } else {
      skipValue(input, tag, depth, input.maxDepth);
      keepUnknown(input, message, start);
    }
  } catch (error) {
    throw within(fieldNumberOf(tag), error);
  }
}

/** Keeps the field from `start` to `input.offset`. If it directly follows another unknown field, one view holds both. */
export function keepUnknown(input: Decoding, message: AnyMessage, start: number): void {
  const last = input.lastUnknown;
  const followsLast = last?.message === message && last.end === start;
  const stretch = { message, start: followsLast ? last.start : start, end: input.offset };
  input.lastUnknown = stretch;
  message.$unknown ??= [];
  if (followsLast) message.$unknown.pop();
  message.$unknown.push(viewAt(input, stretch.start, stretch.end));
}
