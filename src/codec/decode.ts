// Bytes into a value: one loop over the tags, which looks each up in the type's plan.

import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { explainOverflow } from "../support/stack.ts";
import { invalidOption, WireError } from "../wire/error.ts";
import { cacheFor } from "../wire/fast/source-cache.ts";
import { readValueEnd } from "../wire/length.ts";
import { likelyCause } from "../wire/likely-cause.ts";
import { appendAll, checkRoom, maxDepthOf, setEntry, tooDeep } from "../wire/limits.ts";
import { readPacked } from "../wire/packed.ts";
import { Kind } from "../wire/scalar-types.ts";
import { skipValue } from "../wire/skip.ts";
import { readString } from "../wire/string.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";
import { readVarint32 } from "../wire/varint.ts";
import { int64As } from "./decode-as.ts";
import { maxFieldsOf, tooManyFields } from "./limits.ts";
import { emptyValueIn, fitsEnum, innerPlanOf, type Plan, Shape, type Slot } from "./plan.ts";
import { getField, missingField, zeroOf } from "./reflect.ts";
import { checkRequired } from "./required.ts";
import { type AnyMessage, DECODE_OPTIONS, type DecodeOptions } from "./types.ts";
import { closeUnknown, type KeepingUnknown, keepKnownNumbers, keepUnknown } from "./unknown.ts";

interface Decoding extends KeepingUnknown {
  maxDepth: number;
  maxFields: number;
  fieldCount: number;
  /** Whether any message lacked a required field when its bytes ended. Only then is the result searched for one. */
  mayBePartial: boolean;
}

export function decode(plan: Plan, bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
  const source = toBytes(bytes);
  const input: Decoding = {
    source,
    offset: 0,
    end: source.length,
    cache: cacheFor(source),
    likelyCause,
    maxDepth: maxDepthOf(options, DECODE_OPTIONS),
    maxFields: maxFieldsOf(options, source.length, invalidOption),
    fieldCount: 0,
    mayBePartial: false,
    openUnknown: undefined,
  };
  try {
    const message = readMessage(input, plan, undefined, 0, 0);
    closeUnknown(input);
    if (input.mayBePartial && !options?.allowPartial) checkRequired(plan, message);
    return message;
  } catch (error) {
    throw explainOverflow(error, WireError);
  }
}

/**
 * Reads fields up to `input.end`, or to the end tag of `group`. If the same field came before, `earlier` is its
 * message, and reading into it is how the two copies merge.
 *
 * The plain way is to start from a message full of defaults and overwrite them, which stores most properties twice.
 * Fields mostly come in number order, so this gives a field its default only when a later one turns up without it.
 * Gain: 1.16 on Orders decode.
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
  const { source, end } = input;
  const { byShortTag, nextDefault, slotCount } = plan;
  // The slots before this index have their value or their default. The others have no property yet.
  // A message set has no defaults, and its items may set any slot.
  let settled = earlier !== undefined || plan.messageSet !== undefined ? slotCount : 0;
  // The items of a list mostly come together, so the last list is kept at hand.
  let listSlot: Slot | undefined;
  let list: unknown[] | undefined;

  for (;;) {
    const start = input.offset;
    if (start >= end && group === 0) break;
    // A fast path for `nextTag`: most tags have one byte, which finds their slot. Gain: 1.10 on Descriptors decode.
    let tag = start < end ? source[start] : NO_TAG;
    let slot = byShortTag[tag];
    if (slot !== undefined) {
      input.offset = start + 1;
    } else {
      tag = nextTag(input, group);
      if (tag === NO_TAG) break;
      slot = plan.byNumber[fieldNumberOf(tag)];
      if (slot === undefined || (tag !== slot.tag && tag !== slot.runTag)) {
        readOtherField(input, plan, tag, message, start, depth);
        continue;
      }
    }

    const { index, property, shape, kind } = slot;
    const isFirst = index >= settled;
    if (isFirst) {
      if (nextDefault[settled] < index) fillDefaults(plan, message, settled, index);
      settled = index + 1;
    }

    let value: unknown;
    try {
      if (kind === Kind.String) {
        value = readString(input, slot.lenientUtf8);
      } else if (shape === Shape.Map) {
        if (isFirst) message[property] = new Map();
        if (!readEntry(input, slot, message[property], depth + 1)) keepUnknown(input, message, start);
        continue;
      } else if (kind === Kind.Message) {
        // Copies of a singular message merge. The items of a list do not, and nor do different members of a oneof.
        const copy = isFirst || shape === Shape.Repeated ? undefined : getField(message, slot.info);
        // This is `readNested` without the call, and for a group without the length.
        if (slot.group === 0) input.end = readValueEnd(input);
        value = readMessage(input, innerPlanOf(slot), copy as AnyMessage, slot.group, depth + 1);
        input.end = end;
      } else if (tag === slot.runTag) {
        addRun(input, message, slot, readPacked(input, kind, slot.read), isFirst);
        continue;
      } else if (kind !== Kind.Int32) {
        value = slot.read(input, kind);
      } else {
        // Enums are int32s, so only this branch checks for a closed one.
        value = readVarint32(input);
        if (!fitsEnum(slot, value)) {
          if (isFirst) fillDefaults(plan, message, index, index + 1);
          keepUnknown(input, message, start);
          continue;
        }
      }
    } catch (error) {
      const isItem = shape === Shape.Repeated && tag === slot.tag;
      throw within(isItem ? `${property}[${isFirst ? 0 : message[property].length}]` : slot.info.key, error);
    }

    if (shape === Shape.Repeated) {
      if (isFirst) {
        list = [value];
        message[property] = list;
      } else {
        if (list === undefined || listSlot !== slot) list = message[property] as unknown[];
        checkRoom(list);
        list.push(value);
      }
      listSlot = slot;
    } else {
      message[property] = shape === Shape.Oneof ? { case: slot.info.key, value } : value;
    }
  }

  if (nextDefault[settled] < slotCount) fillDefaults(plan, message, settled, slotCount);
  if (plan.requiredCount > 0 && missingField(plan, message)) input.mayBePartial = true;
  return message;
}

function newMessage(input: Decoding, plan: Plan): AnyMessage {
  input.fieldCount += plan.defaultCount;
  if (input.fieldCount > input.maxFields) throw tooManyFields(input.maxFields, input.offset);
  return {};
}

/** Gives their defaults to the slots from index `from` up to, but not including, `to`. */
function fillDefaults({ slots, nextDefault }: Plan, message: AnyMessage, from: number, to: number): void {
  for (let index = nextDefault[from]; index < to; index = nextDefault[index + 1]) {
    message[slots[index].property] = emptyValueIn(slots[index]);
  }
}

/** A map's key, or a value that is not a message. Strings and int32s are read without the switch of `readScalar`. */
function readLeaf(input: Decoding, slot: Slot): unknown {
  if (slot.kind === Kind.String) return readString(input, slot.lenientUtf8);
  return slot.kind === Kind.Int32 ? readVarint32(input) : slot.read(input, slot.kind);
}

/** A length and a message, which is read into `earlier` if there is one. */
function readNested(input: Decoding, slot: Slot, earlier: unknown, depth: number): AnyMessage {
  const outerEnd = input.end;
  input.end = readValueEnd(input);
  const message = readMessage(input, innerPlanOf(slot), earlier as AnyMessage, 0, depth + 1);
  input.end = outerEnd;
  return message;
}

function addRun(input: Decoding, message: AnyMessage, slot: Slot, run: unknown[], isFirst: boolean): void {
  const values = slot.closedEnum === undefined ? run : knownNumbersOf(input, message, slot, run);
  if (isFirst || message[slot.property].length === 0) message[slot.property] = values;
  else appendAll(message[slot.property], values);
}

/** This is apart from `addRun`, which would otherwise allocate for the closure at every call. */
function knownNumbersOf(input: Decoding, message: AnyMessage, slot: Slot, run: unknown[]): number[] {
  return keepKnownNumbers(input, message, slot.tag, run as number[], (number) => fitsEnum(slot, number));
}

/**
 * An entry is a message with a key and a value. Either may be absent or come twice, and other fields are dropped.
 * Returns false, and adds nothing, if a closed enum does not have the value.
 */
function readEntry(input: Decoding, slot: Slot, map: Map<unknown, unknown>, depth: number): boolean {
  const { 0: keySlot, 1: valueSlot } = innerPlanOf(slot).slots;
  const outerEnd = input.end;
  input.end = readValueEnd(input);
  if (depth > input.maxDepth) throw tooDeep(input.maxDepth, input.offset);
  let key = keySlot.decodedZero;
  let value: unknown;
  for (let tag = nextTag(input, 0); tag !== NO_TAG; tag = nextTag(input, 0)) {
    try {
      if (tag === keySlot.tag) key = readLeaf(input, keySlot);
      else if (tag !== valueSlot.tag) skipValue(input, tag, depth, input.maxDepth);
      else if (valueSlot.kind === Kind.Message) value = readNested(input, valueSlot, value, depth);
      else value = readLeaf(input, valueSlot);
    } catch (error) {
      throw within([keySlot, valueSlot].find((part) => part.tag === tag)?.property ?? fieldNumberOf(tag), error);
    }
  }
  // The entry's bytes have ended, so `readMessage` gives an empty message here.
  value ??=
    int64As(zeroOf(valueSlot.info.type), slot.info.decodeAs) ??
    readMessage(input, innerPlanOf(valueSlot), undefined, 0, depth);
  input.end = outerEnd;
  if (!fitsEnum(valueSlot, value)) return false;
  setEntry(map, key, value);
  return true;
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
      message[slot.property] = readNested(input, slot, message[slot.property], depth);
      input.offset = item.end;
    } else {
      skipValue(input, tag, depth, input.maxDepth);
      keepUnknown(input, message, start);
    }
  } catch (error) {
    throw within(fieldNumberOf(tag), error);
  }
}
