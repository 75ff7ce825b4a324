// Generates the function that reads one type: a `switch` on the whole tag, with each field in a local, and the object
// built once at the end.
//
// `input.end` stays at the end of the source. A value that runs past the end of its own message leaves `offset` beyond
// `end`, so one comparison after the loop checks them all.
//
// The message does not exist yet while its fields are read, so `rest` stands in for it and collects `$unknown`.

import { innerPlanOf, type Plan, Shape, type Slot } from "../codec/plan.ts";
import { MAX_GROWN_ITEMS } from "../support/size.ts";
import { Kind } from "../wire/scalar-types.ts";
import { EGROUP, MAX_FIELD_NUMBER, makeTag, NO_TAG } from "../wire/tag.ts";
import { each, Locals, type Program, when } from "./program.ts";
import { afterReadingLength, isSmallKnownNumberOf, READ_VALUE_END, readScalarOf, readWith } from "./scalars.ts";

/** The function returns the message. For a group, `endTag` closes it, and `input.offset` is left after that tag. */
export function readerOf(program: Program, plan: Plan, typeNumber: number): string {
  const locals = new Locals(plan);
  const keyOf = (slot: Slot): string => program.constant("key", slot.property);
  const required = plan.slots.filter(({ info }) => info.label === "required");
  const withTags = plan.slots.filter(({ info }) => info.number <= MAX_FIELD_NUMBER);
  return `
    ${constructorOf(locals, typeNumber)}
    function read${typeNumber}(input, offset, end, endTag, earlier, depth) {
      if (depth > input.maxDepth) throw WRONG_INPUT;
      const source = input.source;
      let byte, value, valueEnd, rest;
      ${locals.declaration}
      if (earlier === undefined) {
        ${when(plan.defaultCount, `if ((input.fieldCount += ${plan.defaultCount}) > input.maxFields) throw WRONG_INPUT;`)}
      } else {
        ${each(locals.slots, (slot) => `${locals.of(slot)} = earlier[${keyOf(slot)}];`)}
        rest = { $unknown: earlier.$unknown };
      }
      while (offset < end) {
        const start = offset;
        ${READ_TAG}
        switch (tag) {
          ${each(withTags, (slot) => casesOf(program, slot, locals.of(slot)))}
        }
        if (tag === endTag && tag !== ${NO_TAG}) {
          input.offset = offset;
          if (offset < end) end = offset;
          endTag = ${NO_TAG};
          break;
        }
        ${plan.messageSet ? readItemOf(program, plan, locals) : ""}
        ${skipField("depth")}
        keepUnknown(input, (rest ??= {}), start);
      }
      if (offset !== end || endTag !== ${NO_TAG}) throw WRONG_INPUT;
      ${each(required, (slot) => `if (${locals.of(slot)} === undefined) input.mayBePartial = true;`)}
      const message = new Message${typeNumber}();
      ${storesOf(program, plan, locals)}
      if (rest !== undefined) {
        closeUnknown(input);
        if (rest.$unknown !== undefined) message.$unknown = rest.$unknown;
      }
      return message;
    }`;
}

const READ_TAG = `
  let tag = source[offset++];
  if (tag > 0x7f) {
    input.offset = offset - 1;
    tag = readTag(input);
    offset = input.offset;
  }`;

/** Reads the tag again, as one of a single byte has not been checked. */
function skipField(depth: string): string {
  return `
    input.offset = start;
    skipValue(input, nextTag(input, 0), ${depth}, input.maxDepth);
    offset = input.offset;`;
}

/** With more properties, V8 may make a constructed object a slow dictionary. For `{}`, see `shapeKeeper`. */
const MAX_CONSTRUCTED_PROPERTIES = 12;

/**
 * Declares the constructor of a type's empty message, which is a plain object. V8 learns how many properties a
 * constructor's objects get, and allocates room for all of them at once, where `{}` has room for four. The constructor
 * is called Object, as debuggers show its name. Gain: 1.04 on Descriptors decode.
 */
function constructorOf(locals: Locals, typeNumber: number): string {
  if (locals.slots.length > MAX_CONSTRUCTED_PROPERTIES) return `const Message${typeNumber} = Object;`;
  return `
    const Message${typeNumber} = function Object() {};
    Message${typeNumber}.prototype = Object.prototype;`;
}

/** Stores each local, or its default, in `message`. */
function storesOf(program: Program, plan: Plan, locals: Locals): string {
  return each(locals.slots, (slot) => {
    const [local, property] = [locals.of(slot), `message[${program.constant("key", slot.property)}]`];
    const hasDefault = plan.nextDefault[slot.index] === slot.index;
    if (hasDefault) return `${property} = ${local} ?? ${defaultOf(program, slot)};`;
    return `if (${local} !== undefined) ${property} = ${local};`;
  });
}

function defaultOf(program: Program, slot: Slot): string {
  if (slot.shape === Shape.Repeated) return "[]";
  if (slot.shape === Shape.Map) return "new Map()";
  return slot.shape === Shape.Implicit ? zeroCodeOf(program, slot) : "undefined";
}

function zeroCodeOf(program: Program, { kind, zero }: Slot): string {
  return kind === Kind.Bytes ? "new Uint8Array(0)" : program.constant("zero", zero);
}

function casesOf(program: Program, slot: Slot, local: string): string {
  const one = slot.shape === Shape.Map ? readEntryOf(program, slot, local) : readFieldOf(program, slot, local);
  return `
    case ${slot.tag}: {
      ${one}
      continue;
    }
    ${when(slot.runTag !== NO_TAG, runCaseOf(program, slot, local))}`;
}

function runCaseOf(program: Program, slot: Slot, local: string): string {
  return `
    case ${slot.runTag}: {
      ${readWith(`readPacked(input, ${slot.kind})`)}
      ${slot.closedEnum ? `value = keepKnownNumbers(input, ${program.constant("slot", slot)}, (rest ??= {}), value);` : ""}
      if (${local} === undefined || ${local}.length === 0) ${local} = value;
      else appendAll(${local}, value);
      continue;
    }`;
}

/** Reads one value, and stores it in `local`. */
function readFieldOf(program: Program, slot: Slot, local: string): string {
  let earlier = local;
  let store = `${local} = value;`;
  if (slot.shape === Shape.Repeated) {
    earlier = "undefined";
    store = `if (${local} === undefined) ${local} = [value];\nelse if (${local}.length < ${MAX_GROWN_ITEMS}) ${local}.push(value);\nelse throw WRONG_INPUT;`;
  } else if (slot.shape === Shape.Oneof) {
    const member = program.constant("key", slot.info.key);
    earlier = `${local}?.case === ${member} ? ${local}.value : undefined`;
    store = `${local} = { case: ${member}, value };`;
  }
  return `
    ${readValueOf(program, slot, earlier, "depth + 1")}
    ${unlessInEnum(program, slot, "value")}
    ${store}`;
}

/** A number that a closed enum does not have makes its field an unknown one. */
function unlessInEnum(program: Program, slot: Slot, value: string): string {
  if (!slot.closedEnum) return "";
  return `
    if (!(${isSmallKnownNumberOf(slot, value)}) && !fitsEnum(${program.constant("slot", slot)}, ${value})) {
      input.offset = offset;
      keepUnknown(input, (rest ??= {}), start);
      continue;
    }`;
}

/** Reads what follows a tag into `value`. A message is read into `earlier`, at `depth`. */
function readValueOf(program: Program, slot: Slot, earlier: string, depth: string): string {
  return slot.kind === Kind.Message ? readNestedOf(program, slot, earlier, depth) : readScalarOf(slot);
}

function readNestedOf(program: Program, slot: Slot, earlier: string, depth: string): string {
  const typeNumber = program.typeNumberOf(slot);
  if (typeNumber === undefined) return "throw WRONG_INPUT;";
  if (slot.group) {
    return `
      value = read${typeNumber}(input, offset, end, ${makeTag(slot.group, EGROUP)}, ${earlier}, ${depth});
      offset = input.offset;`;
  }
  return afterReadingLength(`read${typeNumber}(input, offset, valueEnd, ${NO_TAG}, ${earlier}, ${depth})`);
}

/** Reads one entry of a map, in a loop like that of a message. */
function readEntryOf(program: Program, slot: Slot, local: string): string {
  const [keySlot, valueSlot] = innerPlanOf(slot).slots;
  return `
    ${READ_VALUE_END}
    if (depth + 1 > input.maxDepth) throw WRONG_INPUT;
    const entryEnd = valueEnd;
    let key = ${zeroCodeOf(program, keySlot)}, item;
    while (offset < entryEnd) {
      const start = offset;
      ${READ_TAG}
      if (tag === ${keySlot.tag}) {
        ${readValueOf(program, keySlot, "undefined", "depth + 2")}
        key = value;
      } else if (tag === ${valueSlot.tag}) {
        ${readValueOf(program, valueSlot, "item", "depth + 2")}
        item = value;
      } else {
        ${skipField("depth + 1")}
      }
    }
    if (offset !== entryEnd) throw WRONG_INPUT;
    ${absentItemOf(program, valueSlot)}
    ${unlessInEnum(program, valueSlot, "item")}
    (${local} ??= new Map()).set(key, item);`;
}

function absentItemOf(program: Program, valueSlot: Slot): string {
  if (valueSlot.kind !== Kind.Message) return `item ??= ${zeroCodeOf(program, valueSlot)};`;
  const typeNumber = program.typeNumberOf(valueSlot);
  if (typeNumber === undefined) return "throw WRONG_INPUT;";
  return `item ??= read${typeNumber}(input, offset, offset, ${NO_TAG}, undefined, depth + 1);`;
}

/** Reads an item of a message set, if it holds a known extension. */
function readItemOf(program: Program, plan: Plan, locals: Locals): string {
  const extensionOf = (slot: Slot): string => `
    case ${slot.info.number}: {
      offset = item.contentStart;
      ${readFieldOf(program, slot, locals.of(slot))}
      offset = item.end;
      continue;
    }`;
  return `
    input.offset = offset;
    const item = ${program.constant("plan", plan)}.messageSet.peekItem(input, tag, depth, input.maxDepth);
    switch (item?.number) {
      ${each(plan.slots, extensionOf)}
    }`;
}
