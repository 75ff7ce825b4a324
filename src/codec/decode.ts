import { finishOutput, takeBuffer } from "../bytes/output.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "../wire/error.ts";
import { MAX_DEPTH, SGROUP } from "../wire/format.ts";
import { type Input, newMemo, tooDeep, viewAt } from "../wire/input.ts";
import { readPacked } from "../wire/read-packed.ts";
import { readString } from "../wire/read-string.ts";
import { nextTag, skipValue } from "../wire/read-tag.ts";
import { readScalar } from "../wire/read-value.ts";
import { readLength, readVarint32 } from "../wire/read-varint.ts";
import { Kind } from "../wire/scalars.ts";
import { writeScalar } from "../wire/write-value.ts";
import { writeVarint32 } from "../wire/write-varint.ts";
import { emptyValue, innerPlan, isKnown, type Plan, Shape, type Slot } from "./plan.ts";
import type { AnyMessage, DecodeOptions } from "./types.ts";

export interface Decoding extends Input {
  maxDepth: number;
  /** Messages with required fields. They are checked last, as a later copy of a message may complete it. */
  unchecked: [Plan, AnyMessage][] | undefined;
}

export function decode(plan: Plan, bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
  const source = toBytes(bytes);
  const maxDepth = options?.maxDepth ?? MAX_DEPTH;
  const input: Decoding = {
    source,
    offset: 0,
    end: source.length,
    memo: newMemo(source),
    maxDepth,
    unchecked: undefined,
  };
  const message = readMessage(input, plan, undefined, 0, 0);
  if (input.unchecked && !options?.allowPartial)
    for (const [type, value] of input.unchecked) checkRequired(type, value);
  return message;
}

function checkRequired(plan: Plan, message: AnyMessage): void {
  for (const slot of plan.required) {
    try {
      slot.check?.(message[slot.property]);
    } catch (error) {
      throw within(`${plan.name}.${slot.property}`, error);
    }
  }
}

/** Reads fields into `earlier` if the message came before, which is how two copies merge, or into a new message. */
function readMessage(
  input: Decoding,
  plan: Plan,
  earlier: AnyMessage | undefined,
  group: number,
  depth: number,
): AnyMessage {
  if (depth > input.maxDepth) throw tooDeep(input.maxDepth, input.offset);
  const { byNumber, filled } = plan;
  const message: AnyMessage = earlier ?? {};
  // Fields mostly come in number order. Filling in defaults only as they are passed stores each property once.
  let unseen = earlier || plan.messageSet ? plan.slots.length : 0;
  let unfilled = earlier ? filled.length : 0;
  let unknownStart = 0;
  let unknownEnd = -1;

  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    if (tag === 0) break;
    const slot = byNumber[tag >>> 3];
    if (slot !== undefined && (slot.tag === tag || slot.runTag === tag)) {
      const first = slot.index >= unseen;
      if (first) {
        unseen = slot.index + 1;
        for (; unfilled < filled.length && filled[unfilled].index < unseen; unfilled++) {
          const passed = filled[unfilled];
          if (passed !== slot || slot.known) message[passed.property] = emptyValue(passed);
        }
      }
      if (readField(input, slot, tag, message, first, depth)) continue;
    } else if (!skipUnknown(input, tag, plan, message, depth)) continue;
    // Unknown fields that follow one another are kept as one run.
    if (start === unknownEnd) message.$unknown.pop();
    else unknownStart = start;
    unknownEnd = input.offset;
    keepUnknown(message, viewAt(input, unknownStart, unknownEnd));
  }

  for (; unfilled < filled.length; unfilled++) message[filled[unfilled].property] = emptyValue(filled[unfilled]);
  if (plan.required.length > 0 && !earlier) {
    input.unchecked ??= [];
    input.unchecked.push([plan, message]);
  }
  return message;
}

/** Returns false if the field was not unknown after all, but an item of a message set. */
function skipUnknown(input: Decoding, tag: number, plan: Plan, message: AnyMessage, depth: number): boolean {
  try {
    if (plan.messageSet?.readItem(input, tag, plan, message, depth)) return false;
    skipValue(input, tag, depth, input.maxDepth);
    return true;
  } catch (error) {
    throw within(tag >>> 3, error);
  }
}

function keepUnknown(message: AnyMessage, run: Uint8Array): void {
  message.$unknown ??= [];
  message.$unknown.push(run);
}

/** `first` says that the message has no value for the field yet. Returns false if a closed enum refuses the value. */
export function readField(
  input: Decoding,
  slot: Slot,
  tag: number,
  message: AnyMessage,
  first: boolean,
  depth: number,
): boolean {
  const { property, shape, kind } = slot;
  try {
    if (tag !== slot.tag) return readRun(input, slot, message, first);
    let value: unknown;
    // The commonest kinds pass by the switch, which is too large to be inlined.
    if (kind === Kind.String) value = readString(input, slot.lenientUtf8);
    else if (kind === Kind.Message)
      value = readNested(input, slot, first || shape >= Shape.Repeated ? undefined : heldValue(message, slot), depth);
    else value = kind === Kind.Int32 ? readVarint32(input) : readScalar(input, kind);

    if (shape === Shape.Map) return addEntry(slot, message, value as AnyMessage, first);
    if (slot.known !== undefined && !isKnown(slot, value)) return false;
    if (shape === Shape.Repeated && !first) message[property].push(value);
    else
      message[property] =
        shape < Shape.Oneof ? value : shape === Shape.Oneof ? { case: slot.info.key, value } : [value];
    return true;
  } catch (error) {
    const isItem = shape === Shape.Repeated && tag === slot.tag;
    throw within(isItem ? `${slot.info.key}[${first ? 0 : message[property].length}]` : slot.info.key, error);
  }
}

function heldValue(message: AnyMessage, { property, shape, info }: Slot): AnyMessage | undefined {
  const held = message[property];
  return shape !== Shape.Oneof ? held : held?.case === info.key ? held.value : undefined;
}

function readNested(input: Decoding, slot: Slot, earlier: AnyMessage | undefined, depth: number): AnyMessage {
  const { end } = input;
  const group = (slot.tag & 7) === SGROUP ? slot.tag >>> 3 : 0;
  if (group === 0) input.end = readLength(input);
  const message = readMessage(input, innerPlan(slot), earlier, group, depth + 1);
  input.end = end;
  return message;
}

function readRun(input: Decoding, slot: Slot, message: AnyMessage, first: boolean): true {
  const run = readPacked(input, slot.kind);
  const values = slot.known ? run.filter((value) => isKnown(slot, value) || setAside(message, slot, value)) : run;
  if (first) message[slot.property] = values;
  else for (const value of values) message[slot.property].push(value);
  return true;
}

/** A number from a packed run that a closed enum refuses becomes an unknown field by itself. */
function setAside(message: AnyMessage, slot: Slot, value: unknown): false {
  const output = { buffer: takeBuffer(), length: 0 };
  writeVarint32(output, slot.tag);
  writeScalar(output, Kind.Int32, value);
  keepUnknown(message, finishOutput(output));
  return false;
}

function addEntry(slot: Slot, message: AnyMessage, { key, value, $unknown }: AnyMessage, first: boolean): boolean {
  const [keySlot, valueSlot] = innerPlan(slot).slots;
  if (first) message[slot.property] = new Map();
  if (slot.known && value === undefined && $unknown) return false;
  message[slot.property].set(
    key ?? keySlot.zero,
    value ?? valueSlot.codec?.decode(new Uint8Array(0)) ?? valueSlot.zero,
  );
  return true;
}
