// The loops of a type with many fields, whose generated code comes in parts. One function for all its fields would be
// too large for an optimiser, and each message would cost as much as its type has fields, however few it sets.
// Message sets use these loops too, which spares the generator from reading items.
import { sortFields } from "../../codec/sort-fields.ts";
import { closeUnknown, writeUnknown } from "../../codec/unknown.ts";
import { within } from "../../support/error.ts";
import type { MessageSetFormat } from "../../wire/message-set.ts";
import { fieldNumberOf } from "../../wire/tag.ts";
import { nextItem } from "./lists.ts";
import { leaveNote } from "./missing.ts";
import { enter, readLongTag, readOther, seek, withinField } from "./read.ts";
import type { Read, Reading, Unchecked, Write, Writing } from "./types.ts";
import { admit, incomplete, noSuchCase, refuseKey } from "./write.ts";

/** What the loops need to know of a type with many fields. */
export interface WideType {
  name: string;
  /** In number order. `tag` is the number × 8 + the wire type of one value. */
  fields: { tag: number; key: string; oneof?: string; label?: "required" | "repeated" }[];
  messageSet?: MessageSetFormat;
}

/** Reads the value after `tag`, which starts at `start`. Returns where it ends, or -1 if the part has no such tag. */
export type ReadPart = (
  input: Reading,
  offset: number,
  end: number,
  depth: number,
  message: Unchecked,
  tag: number,
  start: number,
) => number;

/** Writes one field, and returns where it ends. `held` is its value, which is neither null nor undefined. */
export type WriteField = (output: Writing, at: number, held: Unchecked, depth: number, number: number) => number;

/** The fields, each with its function. All have the same properties, which keeps reading them fast. */
function slotsOf<Code>({ fields }: WideType, functions: Code[]) {
  return fields.map(({ tag, key, oneof, label }, index) => {
    const [number, property, isRequired] = [Math.floor(tag / 8), oneof ?? key, label === "required"];
    return { tag, key, oneof, label, index, number, property, isRequired, code: functions[index] };
  });
}

/** Makes a wide type's `Read` from the part for each field. `create` returns a message that has only its defaults. */
export function wideReader(type: WideType, parts: ReadPart[], create: () => object): Read {
  const { name, messageSet } = type;
  const slots = slotsOf(type, parts);
  const required = slots.filter(({ isRequired }) => isRequired);
  const defaultCount = Object.keys(create()).length;
  const byNumber: ((typeof slots)[number] | undefined)[] = [];
  for (const slot of slots) byNumber[slot.number] = slot;

  /** Returns -1 unless the field is an item that holds a known extension. */
  function readItem(input: Reading, end: number, depth: number, message: unknown, tag: number): number {
    try {
      const item = messageSet?.peekItem(input, tag, depth, input.maxDepth);
      const slot = item && byNumber[item.number];
      if (!slot) return -1;
      slot.code(input, item.contentStart, end, depth, message, slot.tag, item.contentStart);
      return item.end;
    } catch (error) {
      throw within(fieldNumberOf(tag), error);
    }
  }

  function noteRequired(input: Reading, message: Unchecked): void {
    const missing = required.find(({ key }) => message[key] === undefined);
    if (missing === undefined && input.checkComplete === undefined) return;
    const values = (): unknown[] =>
      slots.map(({ key, oneof }) => (oneof === undefined || message[oneof]?.case === key) && message[oneof ?? key]);
    leaveNote(input, message, { missing: missing && `${name}.${missing.key}`, values });
  }

  return (input, first, end, depth, earlier) => {
    enter(input, first, depth, earlier === undefined ? defaultCount : 0);
    const message = earlier ?? create();
    const { source } = input;
    for (let start = first; start < end; ) {
      let tag = source[start];
      let offset = start + 1;
      if (tag > 0x7f) {
        tag = readLongTag(seek(input, start, end));
        offset = input.offset;
      }
      const slot = byNumber[fieldNumberOf(tag)];
      let next = -1;
      if (slot !== undefined) {
        try {
          next = slot.code(input, offset, end, depth, message, tag, start);
        } catch (error) {
          const isItem = slot.label === "repeated" && tag === slot.tag;
          const step = isItem ? nextItem(slot.key, message[slot.key]) : slot.key;
          throw withinField(error, tag, { [tag]: step });
        }
      }
      if (next < 0 && messageSet !== undefined) next = readItem(seek(input, offset, end), end, depth, message, tag);
      start = next < 0 ? readOther(input, start, end, depth, message) : next;
    }
    closeUnknown(input);
    if (required.length > 0 || input.checkComplete !== undefined) noteRequired(input, message);
    return message;
  };
}

/**
 * Makes a wide type's `Write` from the function for each field. Like the table engine, it writes each value as it is
 * met, and sorts the bytes if it must.
 */
export function wideWriter(type: WideType, writers: WriteField[]): Write {
  const slots = slotsOf(type, writers);
  const properties = slots.map(({ property }) => property);
  const byProperty = new Map(slots.map((slot) => [slot.property, slot]));
  const members = new Map<string, Map<unknown, (typeof slots)[number]>>();
  for (const slot of slots) {
    if (slot.oneof !== undefined) members.set(slot.oneof, (members.get(slot.oneof) ?? new Map()).set(slot.key, slot));
  }
  const oneofs = [...members.keys()];
  const required = slots.filter(({ isRequired }) => isRequired).map(({ key }) => key);

  const write: Write = (output, start, given, depth) => {
    const isReady = depth <= output.maxDepth && given?.constructor === Object;
    const message = isReady ? given : admit(output, given, depth, write, properties, oneofs, required);
    let at = start;
    let next = 0;
    let isInOrder = true;
    let requiredCount = 0;
    let unknown: unknown;
    for (const key in message) {
      let held = message[key];
      // Keys mostly come in number order, so the next field is tried first.
      let slot = next < slots.length && properties[next] === key ? slots[next] : byProperty.get(key);
      if (slot === undefined) {
        if (key === "$unknown") unknown = held;
        else refuseKey(output, key);
        continue;
      }
      if (held === undefined || held === null) continue;
      if (slot.oneof !== undefined) {
        slot = members.get(key)?.get(held.case);
        held = held.value;
        if (slot === undefined || held === undefined || held === null) throw noSuchCase();
      }
      if (slot.index < next) isInOrder = false;
      next = slot.index + 1;
      if (slot.isRequired === true) requiredCount++;
      at = slot.code(output, at, held, depth, slot.number);
    }
    if (requiredCount < required.length && !output.allowPartial) throw incomplete();
    output.length = at;
    if (!isInOrder) sortFields(output, start, type.messageSet);
    if (unknown !== undefined && unknown !== null) writeUnknown(output, unknown);
    return output.length;
  };
  return write;
}
