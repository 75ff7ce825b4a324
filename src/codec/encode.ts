// A value into bytes: one loop over the object's keys, which looks each up in the type's plan.

import { type Output, takeBuffer } from "../bytes/output.ts";
import { within } from "../support/error.ts";
import { suggestIfTypo } from "../support/options.ts";
import { printable } from "../support/printable.ts";
import { explainOverflow } from "../support/stack.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { beginLengthField, writeStringField, writeVarintField } from "../wire/fast/short-fields.ts";
import { beginLength, endLength } from "../wire/length.ts";
import { maxDepthOf, tooDeep } from "../wire/limits.ts";
import { checkList, writePacked } from "../wire/packed.ts";
import { Kind } from "../wire/scalar-types.ts";
import { isZeroFrom, writeScalar } from "../wire/scalars.ts";
import { EGROUP, writeTag } from "../wire/tag.ts";
import { writeVarint32 } from "../wire/varint.ts";
import { asMap, enumNumberOf, plainCopy } from "./loose-forms.ts";
import { checkKeyIsNew, inKeyOrder, withinEntry } from "./map-keys.ts";
import { findSlot, fitsEnum, innerPlanOf, type Plan, Shape, type Slot } from "./plan.ts";
import { requiredFieldMissing } from "./required.ts";
import { sortFields } from "./sort-fields.ts";
import { type AnyMessage, ENCODE_OPTIONS, type EncodeOptions } from "./types.ts";
import { checkUnknownInGroup, writeUnknown } from "./unknown.ts";

interface Encoding extends Output {
  maxDepth: number;
  allowPartial: boolean;
  ignoreUnknownKeys: boolean;
  deterministic: boolean;
}

/** The message in a borrowed buffer, which the caller copies it out of and then releases. */
export function encode(plan: Plan, value: unknown, options: EncodeOptions | undefined): Output {
  const output: Encoding = {
    maxDepth: maxDepthOf(options, ENCODE_OPTIONS),
    allowPartial: Boolean(options?.allowPartial),
    ignoreUnknownKeys: Boolean(options?.ignoreUnknownKeys),
    deterministic: Boolean(options?.deterministic),
    buffer: takeBuffer(),
    length: 0,
  };
  try {
    writeMessage(output, plan, value as AnyMessage, 0);
  } catch (error) {
    throw explainOverflow(error, WireError);
  }
  return output;
}

/**
 * Fields go on the wire in number order, whatever the order of the object's keys. Asking the object for each field of
 * the type would be the plain way, but `for...in` is faster on objects of many shapes, and it finds stray keys too.
 * So each value is written as it is met, and the bytes are sorted afterwards if the keys were out of order.
 */
function writeMessage(output: Encoding, plan: Plan, value: AnyMessage, depth: number): void {
  if (depth > output.maxDepth) throw tooDeep(output.maxDepth);
  const message = value?.constructor === Object ? value : plainCopy(plan, value);
  const start = output.length;
  // The index after that of the last slot written.
  let nextIndex = 0;
  let isInOrder = true;
  let rulesMet = 0;
  let unknown: unknown;

  for (const key in message) {
    let held = message[key];
    let slot = findSlot(plan, key, nextIndex);
    if (slot === undefined) {
      if (key === "$unknown") unknown = held;
      else if (!output.ignoreUnknownKeys) throw unknownKey(plan, key);
      continue;
    }
    if (held === undefined || held === null) continue;
    if (slot.shape === Shape.Oneof) {
      slot = chosenMember(plan, slot, held);
      held = held.value;
    }
    if (slot.index < nextIndex) isInOrder = false;
    nextIndex = slot.index + 1;
    try {
      if (slot.hasRule === true) {
        if (!output.allowPartial) slot.info.check?.(held);
        rulesMet++;
      }
      if (plan.messageSet !== undefined) writeItem(output, plan, slot, held, depth);
      else if (slot.shape === Shape.Map) writeMap(output, slot, held, depth);
      else if (slot.shape !== Shape.Repeated) writeValue(output, slot, held, depth);
      else if (checkList(held).length > 0) writeList(output, slot, held, depth);
    } catch (error) {
      throw within(slot.info.key, error);
    }
  }

  if (rulesMet < plan.ruleCount && !output.allowPartial) checkAbsentFields(plan, message);
  if (!isInOrder) sortFields(output, start, plan.messageSet);
  if (unknown !== undefined && unknown !== null) writeUnknown(output, unknown);
}

/** Applies the rules of the fields that the loop over the keys did not write. */
function checkAbsentFields(plan: Plan, message: AnyMessage): void {
  const present = new Set<string>();
  for (const key in message) if (message[key] != null) present.add(key);
  for (const { info } of plan.slots.filter(({ hasRule, property }) => hasRule && !present.has(property))) {
    try {
      if (info.label === "required") throw requiredFieldMissing();
      info.check?.(undefined);
    } catch (error) {
      throw within(info.key, error);
    }
  }
}

/** The member that `{ case, value }` names. `guess` is any member of the same oneof. */
function chosenMember({ oneofs }: Plan, guess: Slot, choice: AnyMessage): Slot {
  const { property } = guess;
  const member = guess.info.key === choice.case ? guess : oneofs.get(property)?.get(choice.case);
  if (member && choice.value !== undefined && choice.value !== null) return member;
  const cases = [...(oneofs.get(property) as Map<unknown, Slot>).keys()].join(", ");
  throw new WireError("invalid-value", `expected { case, value } with a case of ${cases}`, undefined, property);
}

function unknownKey({ name, fields, byProperty }: Plan, key: string): WireError {
  const oneof = fields.find((field) => field.key === key)?.oneof;
  const hint = oneof ? `; write ${oneof}: { case: "${key}", value }` : suggestIfTypo(key, [...byProperty.keys()]);
  return new WireError("unknown-key", `${name} has no field ${printable(JSON.stringify(key))}${hint}`);
}

/** Writes a tag and one value. A field without presence is left out if it holds its default. */
function writeValue(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  const { kind, tag, shape } = slot;
  if (kind === Kind.Message) {
    writeNested(output, slot, value, depth);
  } else if (kind === Kind.String && typeof value === "string") {
    if (value.length > 0 || shape !== Shape.Implicit) writeStringField(output, tag, value);
  } else if (
    kind <= Kind.Uint32 &&
    typeof value === "number" &&
    (value & 0x7fffffff) === value &&
    fitsEnum(slot, value)
  ) {
    // The first two kinds are int32, which enums have too, and uint32. They write 0 to 2^31-1 alike.
    if (value > 0 || shape !== Shape.Implicit) writeVarintField(output, tag, value | 0);
  } else {
    writeAnyScalar(output, slot, value);
  }
}

function writeAnyScalar(output: Encoding, slot: Slot, value: unknown): void {
  const start = output.length;
  writeVarint32(output, slot.tag);
  const valueStart = output.length;
  writeScalar(output, slot.kind, toScalar(output, slot, value));
  // This is `isDefault` for any form of a value, such as 0n and "0".
  if (slot.shape === Shape.Implicit && isZeroFrom(output, valueStart)) output.length = start;
}

/** Writes a message after a tag and a length, or a group between its two tags. */
function writeNested(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  const { tag, group } = slot;
  if (group === 0) beginLengthField(output, tag);
  else writeVarint32(output, tag);
  const start = output.length;
  writeMessage(output, innerPlanOf(slot), value as AnyMessage, depth + 1);
  if (group === 0) {
    endLength(output, start);
  } else {
    checkUnknownInGroup(value as AnyMessage);
    writeTag(output, group, EGROUP);
  }
}

function writeItem(output: Encoding, { messageSet }: Plan, slot: Slot, value: unknown, depth: number): void {
  messageSet?.beginItem(output, slot.info.number);
  const start = beginLength(output);
  writeMessage(output, innerPlanOf(slot), value as AnyMessage, depth + 1);
  endLength(output, start);
  messageSet?.endItem(output);
}

/** An enum's number, also for a name, checked if the enum is closed. Other scalars are left to `writeScalar`. */
function toScalar(output: Encoding, slot: Slot, value: unknown): unknown {
  // A NaN that was decoded or computed may have any of many bit patterns.
  if (slot.enumeration === undefined) return output.deterministic && Number.isNaN(value) ? Number.NaN : value;
  const number = enumNumberOf(slot.enumeration, value);
  if (!fitsEnum(slot, number)) throw invalidValue("a number of this closed enum", value);
  return number;
}

function toScalars(output: Encoding, slot: Slot, values: ArrayLike<unknown>): unknown[] {
  const scalars = [];
  try {
    while (scalars.length < values.length) scalars.push(toScalar(output, slot, values[scalars.length]));
  } catch (error) {
    throw within(`[${scalars.length}]`, error);
  }
  return scalars;
}

function writeList(output: Encoding, slot: Slot, values: ArrayLike<unknown>, depth: number): void {
  if (slot.packed) {
    writeVarint32(output, slot.runTag);
    writePacked(output, slot.kind, slot.enumeration || output.deterministic ? toScalars(output, slot, values) : values);
    return;
  }
  let index = 0;
  try {
    for (; index < values.length; index++) writeValue(output, slot, values[index], depth);
  } catch (error) {
    throw within(`[${index}]`, error);
  }
}

function writeMap(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  const { 0: keySlot, 1: valueSlot } = innerPlanOf(slot).slots;
  const given = asMap(keySlot.zero, value);
  const entries = output.deterministic ? inKeyOrder(given, keySlot.zero, writeScalarOf(keySlot)) : given;
  let convertedKeys: Set<unknown> | undefined;
  for (const { 0: key, 1: item } of entries) {
    try {
      const start = beginLengthField(output, slot.tag);
      writeValue(output, keySlot, key, depth + 1);
      // An ASCII key, with one byte for each character after its tag and length, reads back as it is.
      const isAscii = keySlot.kind === Kind.String && output.length - start === 2 + (key as string).length;
      writeValue(output, valueSlot, item, depth + 1);
      endLength(output, start);
      if (!isAscii) convertedKeys = checkKeyIsNew(entries, keySlot.zero, key, convertedKeys);
    } catch (error) {
      throw withinEntry(key, error);
    }
  }
}

function writeScalarOf({ kind }: Slot): (output: Output, value: unknown) => void {
  return (output, value) => writeScalar(output, kind, value);
}
