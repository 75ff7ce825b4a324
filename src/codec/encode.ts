import { finishOutput, invalidValue, type Output, takeBuffer } from "../bytes/output.ts";
import { type Bytes, viewOf } from "../bytes/view.ts";
import { kindOf } from "../support/describe.ts";
import { suggest } from "../support/nearest.ts";
import { printable } from "../support/printable.ts";
import { WireError, within } from "../wire/error.ts";
import { MAX_DEPTH, SGROUP } from "../wire/format.ts";
import { tooDeep } from "../wire/input.ts";
import { Kind } from "../wire/scalars.ts";
import { checkList, writePacked } from "../wire/write-packed.ts";
import { writeRaw, writeScalar } from "../wire/write-value.ts";
import { beginLength, endLength, writeVarint32 } from "../wire/write-varint.ts";
import { innerPlan, isKnown, type Plan, Shape, type Slot } from "./plan.ts";
import type { AnyMessage, EncodeOptions } from "./types.ts";

interface Encoding extends Output, Required<EncodeOptions> {}

export function encode(plan: Plan, value: unknown, options: EncodeOptions | undefined): Bytes {
  const output: Encoding = {
    buffer: takeBuffer(),
    length: 0,
    maxDepth: options?.maxDepth ?? MAX_DEPTH,
    allowPartial: options?.allowPartial ?? false,
    ignoreUnknownKeys: options?.ignoreUnknownKeys ?? false,
  };
  writeMessage(output, plan, value as AnyMessage, 0);
  return finishOutput(output);
}

function writeMessage(output: Encoding, plan: Plan, message: AnyMessage, depth: number): void {
  if (depth > output.maxDepth) throw tooDeep(output.maxDepth);
  const plain = message?.constructor === Object ? message : plainCopy(plan, message);
  const start = output.length;
  if (!plan.sorts && writeInOrder(output, plan, plain, depth)) return;
  plan.sorts = true;
  output.length = start;
  const { slots } = plan;
  const values = sortValues(plan, plain, output);
  let index = 0;
  try {
    for (; index < slots.length; index++) {
      const slot = slots[index];
      if (slot.check && !output.allowPartial) slot.check(values[index]);
      if (values[index] !== undefined) writeField(output, slot, values[index], depth);
    }
  } catch (error) {
    throw within(slots[index].info.key, error);
  }
  plan.messageSet?.wrapItems(output, start);
  if (values[index] != null) writeUnknown(output, values[index]);
}

/** Writes each value as it is met. Gives up at a key that is out of number order, or is no field's. */
function writeInOrder(output: Encoding, { slots, byProperty }: Plan, message: AnyMessage, depth: number): boolean {
  let index = 0;
  for (const key in message) {
    let value = message[key];
    if (value === undefined || value === null) {
      if (byProperty.has(key)) continue;
      return false;
    }
    let slot = slots[index++];
    while (
      slot !== undefined &&
      (slot.property !== key || (slot.shape === Shape.Oneof && slot.info.key !== value.case))
    )
      slot = slots[index++];
    if (slot?.shape === Shape.Oneof) value = value.value;
    if (slot === undefined || value === undefined || value === null) return false;
    try {
      writeField(output, slot, value, depth);
    } catch (error) {
      throw within(slot.info.key, error);
    }
  }
  return true;
}

function writeUnknown(output: Output, runs: unknown): void {
  if (!Array.isArray(runs)) throw within("$unknown", invalidValue("an array", runs));
  for (const run of runs) {
    const bytes = viewOf(run);
    if (!bytes) throw within("$unknown", invalidValue("bytes", run));
    writeRaw(output, bytes);
  }
}

/** A message's values in number order, with its unknown fields last. */
function sortValues(plan: Plan, message: AnyMessage, options: EncodeOptions): unknown[] {
  const { slots } = plan;
  const values = new Array<unknown>(slots.length + 1);
  let next = 0;
  // `for...in` is the one way to read objects of many shapes quickly, and it finds stray keys on the way.
  for (const key in message) {
    const value = message[key];
    const slot = next < slots.length && slots[next].property === key ? slots[next] : plan.byProperty.get(key);
    if (slot) {
      next = slot.index + 1;
      if (value === undefined || value === null) continue;
      if (slot.shape === Shape.Oneof) values[chosenMember(plan, key, value).index] = value.value;
      else values[slot.index] = value;
    } else if (key === "$unknown") {
      values[slots.length] = value;
    } else if (!options.ignoreUnknownKeys) {
      throw unknownKey(plan, key);
    }
  }
  return values;
}

/** Takes a class instance, getters included, and refuses an array, a promise and the like. */
function plainCopy(plan: Plan, message: AnyMessage): AnyMessage {
  if (kindOf(message) !== "Object") throw invalidValue(`an object for ${plan.name}`, message);
  const copy = { ...message };
  for (const key of plan.byProperty.keys()) if (!(key in copy)) copy[key] = message[key];
  return copy;
}

function chosenMember({ slots }: Plan, oneof: string, choice: AnyMessage): Slot {
  for (const slot of slots) {
    if (slot.property === oneof && slot.info.key === choice.case && choice.value != null) return slot;
  }
  const cases = slots.filter((slot) => slot.property === oneof).map((slot) => slot.info.key);
  throw within(oneof, new WireError("invalid-value", `expected { case, value } with a case of ${cases.join(", ")}`));
}

function unknownKey({ name, fields, byProperty }: Plan, key: string): WireError {
  const oneof = fields.find((field) => field.key === key)?.oneof;
  const hint = oneof ? `; write ${oneof}: { case: "${key}", value }` : suggest(key, byProperty.keys());
  return new WireError("unknown-key", `${name} has no field ${printable(JSON.stringify(key))}${hint}`);
}

function writeField(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  const { shape, kind } = slot;
  if (shape === Shape.Repeated) {
    const values = checkList(value);
    if (values.length > 0) writeList(output, slot, values, depth);
  } else if (shape === Shape.Map) {
    writeMap(output, slot, value as Map<unknown, unknown>, depth);
  } else if (kind === Kind.Message) {
    writeNested(output, slot, value, depth);
  } else {
    const start = output.length;
    writeVarint32(output, slot.tag);
    const valueStart = output.length;
    checkKnown(slot, value);
    writeScalar(output, kind, value);
    // A default is the value whose bytes are all zero. That covers 0, 0n, "0", "" and false, and keeps -0.
    if (shape === Shape.Implicit && isZero(output, valueStart)) output.length = start;
  }
}

function isZero({ buffer, length }: Output, start: number): boolean {
  for (let offset = start; offset < length; offset++) if (buffer[offset] !== 0) return false;
  return true;
}

function writeList(output: Encoding, slot: Slot, values: ArrayLike<unknown>, depth: number): void {
  if (slot.packed) {
    if (slot.known) for (const value of Array.from(values)) checkKnown(slot, value);
    writeVarint32(output, slot.runTag);
    writePacked(output, slot.kind, values);
    return;
  }
  let index = 0;
  try {
    for (; index < values.length; index++) writeValue(output, slot, values[index], depth);
  } catch (error) {
    throw within(`[${index}]`, error);
  }
}

function writeMap(output: Encoding, slot: Slot, entries: Map<unknown, unknown>, depth: number): void {
  if (!(entries instanceof Map) && kindOf(entries) !== "Map") throw invalidValue("a Map", entries);
  const [keySlot, valueSlot] = innerPlan(slot).slots;
  for (const [key, value] of entries) {
    try {
      writeVarint32(output, slot.tag);
      const start = beginLength(output);
      writeValue(output, keySlot, key, depth + 1);
      writeValue(output, valueSlot, value, depth + 1);
      endLength(output, start);
    } catch (error) {
      throw within(`[${typeof key === "string" ? printable(JSON.stringify(key)) : String(key)}]`, error);
    }
  }
}

function writeValue(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  if (slot.kind === Kind.Message) {
    writeNested(output, slot, value, depth);
  } else {
    writeVarint32(output, slot.tag);
    checkKnown(slot, value);
    writeScalar(output, slot.kind, value);
  }
}

function writeNested(output: Encoding, slot: Slot, value: unknown, depth: number): void {
  const isGroup = (slot.tag & 7) === SGROUP;
  writeVarint32(output, slot.tag);
  const start = isGroup ? 0 : beginLength(output);
  writeMessage(output, innerPlan(slot), value as AnyMessage, depth + 1);
  if (isGroup) writeVarint32(output, slot.tag + 1);
  else endLength(output, start);
}

function checkKnown(slot: Slot, value: unknown): void {
  if (slot.known !== undefined && !isKnown(slot, value)) throw invalidValue("a number of this closed enum", value);
}
