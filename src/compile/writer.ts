// Generates the function that writes one type: one `for...in` gathers the object's values into locals and finds stray
// keys, and then each field has its own code, in number order. The output's length is kept in the local `at`.
import { innerPlanOf, type Plan, Shape, type Slot } from "../codec/plan.ts";
import { Kind } from "../wire/scalar-types.ts";
import { EGROUP, makeTag } from "../wire/tag.ts";
import { encodeVarint } from "../wire/varint.ts";
import { each, Locals, type Program, when } from "./program.ts";
import { isSmallKnownNumberOf, ROOM, writeScalarOf, writeWith } from "./scalars.ts";

/** A oneof with more members than this has its `case` looked up in a table, and not compared with each name. */
const MAX_COMPARED_CASES = 4;

/** The function starts writing at `at`, and returns where the message ends. */
export function writerOf(program: Program, plan: Plan, typeNumber: number): string {
  const locals = new Locals(plan);
  return `
    function write${typeNumber}(output, at, message, depth) {
      if (depth > output.maxDepth) throw WRONG_INPUT;
      if (message.constructor !== Object) message = plainCopy(${program.constant("plan", plan)}, message);
      let value, shortEnd, unknown;
      ${locals.declaration}
      for (const key in message) {
        value = message[key] ?? undefined;
        ${gatherOf(program, plan, locals)}
        if (key === "$unknown") unknown = value;
        else if (!output.ignoreUnknownKeys) throw WRONG_INPUT;
      }
      let buffer = output.buffer;
      ${each([...plan.oneofs.values()], (members) => oneofCheckOf(program, members, locals))}
      ${each(plan.slots, (slot) => writeFieldOf(program, plan, slot, locals.of(slot)))}
      if (unknown !== undefined) {
        ${writeWith("writeUnknown(output, unknown);")}
      }
      return at;
    }`;
}

/** If `key` is a field's, stores `value` in its local and goes on to the next key. */
function gatherOf(program: Program, plan: Plan, locals: Locals): string {
  if (locals.areInArray) {
    return `
      const slot = ${program.constant("table", plan.byProperty)}.get(key);
      if (slot !== undefined) {
        fields[slot.index] = value;
        continue;
      }`;
  }
  const caseOf = (slot: Slot): string =>
    `case ${program.constant("key", slot.property)}: ${locals.of(slot)} = value; continue;`;
  return `
    switch (key) {
      ${each(locals.slots, caseOf)}
    }`;
}

function oneofCheckOf(program: Program, members: Map<unknown, Slot>, locals: Locals): string {
  const [first] = members.values();
  const local = locals.of(first);
  const isMember =
    members.size > MAX_COMPARED_CASES
      ? `${program.constant("table", members)}.has(${local}.case)`
      : [...members.keys()].map((key) => `${local}.case === ${program.constant("key", key)}`).join(" || ");
  return `if (${local} !== undefined && (!(${isMember}) || (${local}.value ?? null) === null)) throw WRONG_INPUT;`;
}

function writeFieldOf(program: Program, plan: Plan, slot: Slot, local: string): string {
  let held = local;
  if (slot.shape === Shape.Oneof) {
    held = `${local}?.case === ${program.constant("key", slot.info.key)} ? ${local}.value : undefined`;
  }
  return `
    value = ${held};
    ${rulesOf(program, slot)}
    if (value !== undefined) {
      ${plan.messageSet ? writeItemOf(program, plan, slot) : writeValuesOf(program, slot)}
    }`;
}

function rulesOf(program: Program, slot: Slot): string {
  return `
    ${when(slot.info.label === "required", "if (value === undefined && !output.allowPartial) throw WRONG_INPUT;")}
    ${slot.info.check ? `if (!output.allowPartial) ${program.constant("slot", slot)}.info.check(value);` : ""}`;
}

function writeValuesOf(program: Program, slot: Slot): string {
  if (slot.shape === Shape.Repeated) return writeListOf(program, slot);
  if (slot.shape === Shape.Map) return writeMapOf(program, slot);
  return slot.shape === Shape.Implicit ? unlessZeroOf(program, slot) : writeTaggedOf(program, slot, "depth + 1");
}

/** These kinds have one form of zero. The others have several, such as 0n and "0", and are judged by their bytes. */
const ONLY_ONE_ZERO = [Kind.Int32, Kind.Uint32, Kind.Sint32, Kind.Bool, Kind.Fixed32, Kind.Sfixed32, Kind.String];

/** A field without presence is left out if it holds its default. */
function unlessZeroOf(program: Program, slot: Slot): string {
  const write = `${writeTagOf(slot.tag)}\n${writeScalarOf(slot)}`;
  if (ONLY_ONE_ZERO.includes(slot.kind)) {
    return `
      ${toScalarOf(program, slot)}
      if (value !== ${program.constant("zero", slot.zero)}) {
        ${write}
      }`;
  }
  const tagSize = bytesOf(slot.tag).length;
  return `
    const start = at;
    ${toScalarOf(program, slot)}
    ${write}
    if (buffer[start + ${tagSize}] === 0 && isZeroFrom(output, start + ${tagSize})) at = start;`;
}

const CHECK_LIST = "const list = Array.isArray(value) ? value : checkList(value);";

function writeListOf(program: Program, slot: Slot): string {
  if (slot.packed) {
    const write = needsToScalar(slot)
      ? `writeRun(output, ${program.constant("slot", slot)}, list);`
      : `writePacked(output, ${slot.kind}, list);`;
    return `
      ${CHECK_LIST}
      if (list.length > 0) {
        ${writeTagOf(slot.runTag)}
        ${writeWith(write)}
      }`;
  }
  return `
    ${CHECK_LIST}
    for (let index = 0; index < list.length; index++) {
      value = list[index];
      ${writeTaggedOf(program, slot, "depth + 1")}
    }`;
}

function writeMapOf(program: Program, slot: Slot): string {
  const [keySlot, valueSlot] = innerPlanOf(slot).slots;
  // A string that `encodeShort` took has no surrogate, so it reads back as it is.
  const mayBeConverted =
    keySlot.kind === Kind.String ? "shortEnd < 0" : `typeof key !== typeof ${program.constant("zero", keySlot.zero)}`;
  const entry = `
    {
      value = key;
      ${writeTaggedOf(program, keySlot, "depth + 2")}
    }
    if (${mayBeConverted}) {
      convertedKeys = checkKeyIsNew(entries, ${program.constant("slot", keySlot)}, key, convertedKeys);
    }
    {
      value = item;
      ${writeTaggedOf(program, valueSlot, "depth + 2")}
    }`;
  return `
    const isReady = value instanceof Map && output.deterministic === false;
    const entries = isReady ? value : entriesOf(output, ${program.constant("slot", slot)}, value);
    let convertedKeys;
    for (const { 0: key, 1: item } of entries) {
      ${writeTagOf(slot.tag)}
      ${afterLength(entry)}
    }`;
}

function writeItemOf(program: Program, plan: Plan, slot: Slot): string {
  const messageSet = `${program.constant("plan", plan)}.messageSet`;
  return `
    ${writeWith(`${messageSet}.beginItem(output, ${slot.info.number});`)}
    buffer = reserveAt(output, at, ${ROOM});
    ${writeNestedOf(program, slot, "depth + 1")}
    ${writeWith(`${messageSet}.endItem(output);`)}`;
}

/** Writes a tag and `value`. A message is written at `depth`. */
function writeTaggedOf(program: Program, slot: Slot, depth: string): string {
  return `
    ${toScalarOf(program, slot)}
    ${writeTagOf(slot.tag)}
    ${slot.kind === Kind.Message ? writeNestedOf(program, slot, depth) : writeScalarOf(slot)}`;
}

/** Only enums and floats can have another form than the one that is written. */
function needsToScalar({ enumeration, kind }: Slot): boolean {
  return enumeration !== undefined || kind === Kind.Float || kind === Kind.Double;
}

function toScalarOf(program: Program, slot: Slot): string {
  if (!needsToScalar(slot)) return "";
  let condition = slot.enumeration ? 'typeof value !== "number"' : "output.deterministic === true";
  if (slot.closedEnum) condition += ` || !(${isSmallKnownNumberOf(slot, "value")})`;
  return `if (${condition}) value = toScalar(output, ${program.constant("slot", slot)}, value);`;
}

/** Reserves room and writes a tag. The tag's bytes are literals in the generated code. */
function writeTagOf(tag: number): string {
  return `
    if (at + ${ROOM} > buffer.length) buffer = reserveAt(output, at, ${ROOM});
    ${each(bytesOf(tag), (byte) => `buffer[at++] = ${byte};`)}`;
}

function bytesOf(tag: number): number[] {
  return [...encodeVarint(tag >>> 0)];
}

function writeNestedOf(program: Program, slot: Slot, depth: string): string {
  const typeNumber = program.typeNumberOf(slot);
  if (typeNumber === undefined) return "throw WRONG_INPUT;";
  const fields = `
    at = write${typeNumber}(output, at, value, ${depth});
    buffer = output.buffer;`;
  if (!slot.group) return afterLength(fields);
  return `
    ${fields}
    checkUnknownInGroup(value);
    ${writeTagOf(makeTag(slot.group, EGROUP))}`;
}

/** Puts `beginLength` before the code, and `endLength` after it. */
function afterLength(code: string): string {
  return `
    const start = ++at;
    ${code}
    if (at - start < 0x80) {
      buffer[start - 1] = at - start;
    } else {
      ${writeWith("widenLength(output, start, at - start);")}
    }`;
}
