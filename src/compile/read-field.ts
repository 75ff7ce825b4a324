// The cases of a `switch` on the tag that read one field, and the function that reads one entry of a map.
import { acceptsRun, entryTypeOf, isCodec, kindOfType, wireTypeOfField } from "../codec/reflect.ts";
import type { Codec, FieldInfo } from "../codec/types.ts";
import { isVarint32 } from "../wire/scalar-types.ts";
import { LEN } from "../wire/tag.ts";
import {
  closedEnumOf,
  functionFor,
  HERE,
  isInEnum,
  READ_SIZE,
  readCall,
  readScalar,
  readSized,
  readWith,
  scalarOf,
} from "./scalars.ts";
import { declare, quoted, type Scope, tagOf, usedIn, when, wordOf, zeroCodeOf } from "./source.ts";

/** What the cases of one type share. */
export interface ReaderContext {
  scope: Scope;
  type: Codec;
  /** The variable or the property that holds the field's value. */
  placeOf(field: FieldInfo): string;
  /** The object that collects unknown fields. */
  rest: string;
  /** The functions that the cases call are added to this. */
  helpers: string[];
}

export function tagOfField(field: FieldInfo): number {
  return tagOf(field.number, wireTypeOfField(field));
}

/** Declares the variables that `code` needs for reading values. */
export function readingVariables(code: string): string {
  return `
    ${when(usedIn(code, ["source"]).length > 0, "const source = input.source;")}
    ${declare(usedIn(code, ["value", "size"]))}`;
}

/** Runs the cases for each field of a message. An error gets the step that `steps` has for the tag. */
export function tagLoop(cases: string, otherwise: string, steps: string[]): string {
  const loop = `
    while (offset < end) {
      const start = offset;
      tag = source[offset++];
      if (tag > 0x7f) {
        tag = #readLongTag(#seek(input, start, end));
        offset = input.offset;
      }
      switch (tag) {
        ${cases}
        default: {
          ${otherwise}
        }
      }
    }`;
  return `
    ${readingVariables(loop)}
    let tag#:any;
    try {
      ${loop}
    } catch (error) {
      throw #withinField(error, tag, {
        ${steps.join("\n")}
      });
    }`;
}

export function casesOf(context: ReaderContext, field: FieldInfo): string {
  const one = field.label === "map" ? readEntry(context, field) : readOne(context, field);
  return (
    caseOf(tagOfField(field), one) +
    (acceptsRun(field) ? caseOf(tagOf(field.number, LEN), readRun(context, field)) : "")
  );
}

function caseOf(tag: number, code: string): string {
  return `
    case ${tag}: {
      ${code}
      break;
    }`;
}

function keepAsUnknown({ rest }: ReaderContext): string {
  return `#keepUnknown(${HERE}, ${rest}, start);`;
}

/** Copies of a singular message merge. The items of a list do not, and nor do different members of a oneof. */
function readOne(context: ReaderContext, field: FieldInfo): string {
  const place = context.placeOf(field);
  let earlier = place;
  let store = `${place} = value;`;
  if (field.label === "repeated") {
    earlier = "undefined";
    store = `
      if (${place} === undefined) {
        ${place} = [value];
      } else {
        #checkRoom(${place});
        ${place}.push(value);
      }`;
  } else if (field.oneof !== undefined) {
    earlier = `${place}?.case === ${quoted(field.key)} ? ${place}.value : undefined`;
    store = `${place} = { case: ${quoted(field.key)}, value };`;
  }
  const read = readValue(context.scope, field, earlier);
  const closedEnum = closedEnumOf(field);
  if (!closedEnum) return `${read}\n${store}`;
  return `
    ${read}
    if (${isInEnum(closedEnum, "value")}) {
      ${store}
    } else {
      ${keepAsUnknown(context)}
    }`;
}

/** Reads what follows a tag into `value`. A message is merged with `earlier`. */
function readValue(scope: Scope, field: FieldInfo, earlier: string): string {
  if (!isCodec(field.type)) return readScalar(field);
  const read = scope.functionOf(field.type, "read");
  if (field.group) return readWith(`#readGroup(${HERE}, ${field.number}, ${read}, depth + 1, ${earlier})`);
  return readSized(`${read}(input, offset, offset + size, depth + 1, ${earlier})`);
}

function readRun({ placeOf, rest }: ReaderContext, field: FieldInfo): string {
  const kind = kindOfType(field.type);
  const closedEnum = closedEnumOf(field);
  const read = field.decodeAs ? `(run) => ${readCall(field, "run")}` : functionFor("read", scalarOf(field));
  const call = isVarint32(kind)
    ? `#readRun32(${HERE}, ${kind})`
    : `#readRun(${HERE}, ${read}, ${wireTypeOfField(field)})`;
  const run = closedEnum
    ? `#keepKnownNumbers(input, ${rest}, ${tagOfField(field)}, value, (number) => ${isInEnum(closedEnum, "number")})`
    : "value";
  return `
    ${readWith(call)}
    ${placeOf(field)} = #joinRun(${placeOf(field)}, ${run});`;
}

function readEntry(context: ReaderContext, field: FieldInfo): string {
  const { scope, type, placeOf, helpers } = context;
  const name = scope.claim(`${scope.functionOf(type, "read")}_${wordOf(field.key)}`);
  helpers.push(entryReader(scope, name, entryTypeOf(type, field).fields));
  const call = `${name}(input, offset, offset + size, depth + 1, (${placeOf(field)} ??= #newMap()))`;
  if (!closedEnumOf(field)) return `${READ_SIZE}\n${call};\noffset += size;`;
  return `
    ${readSized(call)}
    if (!value) ${keepAsUnknown(context)}`;
}

/**
 * An entry is a message with a key and a value. Either may be absent or come twice, and other fields are dropped. The
 * function returns false, and adds nothing, if a closed enum does not have the value.
 */
function entryReader(scope: Scope, name: string, [key, item]: readonly FieldInfo[]): string {
  const cases = `
    ${caseOf(tagOfField(key), `${readScalar(key)}\nkey = value;`)}
    ${caseOf(tagOfField(item), `${readValue(scope, item, "item")}\nitem = value;`)}`;
  const skip = "#skipField(#seek(input, start, end), depth, 0);\noffset = input.offset;";
  const absent = isCodec(item.type)
    ? `${scope.functionOf(item.type, "read")}(input, end, end, depth, undefined)`
    : zeroCodeOf(item.type, item.decodeAs);
  const closedEnum = closedEnumOf(item);
  return `
    function ${name}(input#:Reading, offset#:number, end#:number, depth#:number, map#:any)#:boolean {
      #enter(input, offset, depth, 0);
      let key#:any = ${zeroCodeOf(key.type, key.decodeAs)}, item#:any;
      ${tagLoop(cases, skip, [`${tagOfField(key)}: "key",`, `${tagOfField(item)}: "value",`])}
      item ??= ${absent};
      ${closedEnum ? `if (!(${isInEnum(closedEnum, "item")})) return false;` : ""}
      #setEntry(map, key, item);
      return true;
    }`;
}
