import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "../wire/error.ts";
import { LEN, MAX_DEPTH, SGROUP } from "../wire/format.ts";
import { type Input, tooDeep } from "../wire/input.ts";
import { finishOutput, takeBuffer } from "../wire/output.ts";
import { readPacked } from "../wire/read-packed.ts";
import { nextTag, skipValue } from "../wire/read-tag.ts";
import { readBytes, readScalar } from "../wire/read-value.ts";
import { readLength } from "../wire/read-varint.ts";
import { Kind } from "../wire/scalars.ts";
import { writeScalar } from "../wire/write-value.ts";
import { writeVarint32 } from "../wire/write-varint.ts";
import { emptyValue, type Plan, type PlannedCodec, Shape, type Slot } from "./plan.ts";
import type { AnyMessage, DecodeOptions } from "./types.ts";

export interface Decoding extends Input {
  maxDepth: number;
  /** Messages with required fields. They are checked last, as a later copy of a message may complete it. */
  unchecked: [Plan, AnyMessage][] | undefined;
}

export function decode(plan: Plan, bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
  const source = toBytes(bytes);
  const maxDepth = options?.maxDepth ?? MAX_DEPTH;
  const input: Decoding = { source, offset: 0, end: source.length, maxDepth, unchecked: undefined };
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
  const { byNumber, filled, slots } = plan;
  const message = earlier ?? new plan.Blank();
  // Fields mostly come in number order. Filling in defaults only as they are passed stores each property once.
  let unseen = earlier || plan.messageSet ? slots.length : 0;
  let unfilled = earlier ? filled.length : 0;
  let unknownStart = -1;

  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    const slot = byNumber[tag >>> 3];
    const known = slot !== undefined && (slot.tag === tag || isPackedRun(slot, tag));
    if (unknownStart >= 0 && (known || tag === 0)) {
      keepUnknown(message, input.source.subarray(unknownStart, start));
      unknownStart = -1;
    }
    if (tag === 0) break;
    try {
      if (known) {
        const first = slot.index >= unseen;
        if (first) {
          unseen = slot.index + 1;
          for (; unfilled < filled.length && filled[unfilled].index < unseen; unfilled++) {
            const passed = filled[unfilled];
            if (passed !== slot || slot.known) message[passed.property] = emptyValue(passed);
          }
        }
        if (!readField(input, slot, tag, message, first, depth)) unknownStart = start;
      } else if (plan.messageSet?.readItem(input, tag, plan, message, depth)) {
        if (unknownStart >= 0) keepUnknown(message, input.source.subarray(unknownStart, start));
        unknownStart = -1;
      } else {
        skipValue(input, tag, depth, input.maxDepth);
        if (unknownStart < 0) unknownStart = start;
      }
    } catch (error) {
      throw within(known ? slot.info.key : tag >>> 3, error);
    }
  }

  for (; unfilled < filled.length; unfilled++) message[filled[unfilled].property] = emptyValue(filled[unfilled]);
  if (plan.required.length > 0 && !earlier) {
    input.unchecked ??= [];
    input.unchecked.push([plan, message]);
  }
  return message;
}

function isPackedRun(slot: Slot, tag: number): boolean {
  return slot.shape === Shape.Repeated && slot.kind < Kind.String && (tag & 7) === LEN;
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
  const { property, shape, known } = slot;
  if (shape === Shape.Map) {
    if (first) message[property] = new Map();
    return readEntry(input, slot, message[property], depth);
  }
  if (shape === Shape.Repeated) {
    if (tag !== slot.tag) {
      const run = readPacked(input, slot.kind);
      const values = known ? run.filter((value) => known.has(value) || setAside(message, slot, value)) : run;
      if (first) message[property] = values;
      else for (const value of values) message[property].push(value);
      return true;
    }
    if (first) message[property] = [];
    return readElement(input, slot, message[property], depth);
  }

  const held = first || slot.codec === undefined ? undefined : message[property];
  const earlier = shape !== Shape.Oneof ? held : held?.case === slot.info.key ? held.value : undefined;
  const value = readValue(input, slot, earlier, depth);
  if (known && !known.has(value)) return false;
  message[property] = shape === Shape.Oneof ? { case: slot.info.key, value } : value;
  return true;
}

function readElement(input: Decoding, slot: Slot, list: unknown[], depth: number): boolean {
  try {
    const value = readValue(input, slot, undefined, depth);
    if (slot.known && !slot.known.has(value)) return false;
    list.push(value);
    return true;
  } catch (error) {
    throw within(`[${list.length}]`, error);
  }
}

/** A number from a packed run that a closed enum refuses becomes an unknown field by itself. */
function setAside(message: AnyMessage, slot: Slot, value: unknown): false {
  const output = { buffer: takeBuffer(), length: 0 };
  writeVarint32(output, slot.tag);
  writeScalar(output, Kind.Int32, value);
  keepUnknown(message, finishOutput(output));
  return false;
}

function readEntry(input: Decoding, slot: Slot, entries: Map<unknown, unknown>, depth: number): boolean {
  const [keySlot, valueSlot] = (slot.codec as PlannedCodec).plan().slots;
  const { key = keySlot.zero, value, $unknown } = readValue(input, slot, undefined, depth) as AnyMessage;
  if (slot.known && value === undefined && $unknown) return false;
  entries.set(key, value ?? valueSlot.codec?.decode(new Uint8Array(0)) ?? valueSlot.zero);
  return true;
}

function readValue(input: Decoding, slot: Slot, earlier: AnyMessage | undefined, depth: number): unknown {
  const { codec, tag } = slot;
  if (codec === undefined) {
    return slot.lenientUtf8 ? decodeUtf8Leniently(readBytes(input)) : readScalar(input, slot.kind);
  }
  if ((tag & 7) === SGROUP) return readMessage(input, codec.plan(), earlier, tag >>> 3, depth + 1);
  const { end } = input;
  input.end = readLength(input);
  const message = readMessage(input, codec.plan(), earlier, 0, depth + 1);
  input.end = end;
  return message;
}
