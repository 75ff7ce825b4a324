// What a generated `Read` calls. Each error has the code, the path and the offset that the table engine gives it.
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { maxFieldsOf, tooManyFields } from "../../codec/limits.ts";
import { type AnyMessage, DECODE_OPTIONS, type DecodeOptions } from "../../codec/types.ts";
import { closeUnknown, keepUnknown } from "../../codec/unknown.ts";
import { within } from "../../support/error.ts";
import { explainOverflow } from "../../support/stack.ts";
import { invalidOption, WireError } from "../../wire/error.ts";
import { cacheFor } from "../../wire/fast/source-cache.ts";
import { maxDepthOf, tooDeep } from "../../wire/limits.ts";
import { skipValue } from "../../wire/skip.ts";
import { fieldNumberOf, NO_TAG, nextTag, readTag } from "../../wire/tag.ts";
import type { Read, Reading, Unchecked } from "./types.ts";

/** Decodes an outermost message. */
export function decodeWith(read: Read, bytes: ByteInput, options: DecodeOptions | undefined): Unchecked {
  const source = toBytes(bytes);
  const input: Reading = {
    source,
    offset: 0,
    end: 0,
    cache: cacheFor(source),
    maxDepth: maxDepthOf(options, DECODE_OPTIONS),
    maxFields: maxFieldsOf(options, source.length, invalidOption),
    fieldCount: 0,
    allowPartial: Boolean(options?.allowPartial),
    group: 0,
    groupDepth: 0,
    openUnknown: undefined,
    checkComplete: undefined,
  };
  try {
    const message = read(input, 0, source.length, 0, undefined);
    input.checkComplete?.(message);
    return message;
  } catch (error) {
    throw explainOverflow(error, WireError);
  }
}

/** Applies the limits to a message that starts at `offset`, and that adds `defaultCount` fields to the result. */
export function enter(input: Reading, offset: number, depth: number, defaultCount: number): void {
  input.fieldCount += defaultCount;
  if (depth > input.maxDepth || input.fieldCount > input.maxFields) throw overLimit(input, offset, depth);
}

function overLimit({ maxDepth, maxFields }: Reading, offset: number, depth: number): WireError {
  return depth > maxDepth ? tooDeep(maxDepth, offset) : tooManyFields(maxFields, offset);
}

/** Places the input for a function that reads one value, and leaves `input.offset` after it. */
export function seek(input: Reading, offset: number, end: number): Reading {
  input.offset = offset;
  input.end = end;
  return input;
}

/** Reads a tag as an unsigned number. A malformed one gives 0, which is no field's, so `skipField` then refuses it. */
export function readLongTag(input: Reading): number {
  try {
    return readTag(input) >>> 0;
  } catch {
    return NO_TAG;
  }
}

/** Passes over a tag and its value. Returns false if the tag is the end of `group`, which is 0 outside a group. */
export function skipField(input: Reading, depth: number, group: number): boolean {
  const tag = nextTag(input, group);
  if (tag === NO_TAG) return false;
  try {
    skipValue(input, tag, depth, input.maxDepth);
  } catch (error) {
    throw within(fieldNumberOf(tag), error);
  }
  return true;
}

/**
 * Reads a field whose tag the type does not have into the `$unknown` of `rest`. Returns where the next field starts.
 * After the tag that ends the message's group, that is `end`.
 */
export function readOther(input: Reading, start: number, end: number, depth: number, rest: AnyMessage): number {
  if (!skipField(seek(input, start, end), depth, depth === input.groupDepth ? input.group : 0)) {
    input.group = 0;
    return end;
  }
  keepUnknown(input, rest, start);
  return input.offset;
}

/** Gives a finished message the unknown fields that `rest` has collected. */
export function moveUnknown(input: Reading, rest: AnyMessage, message: AnyMessage): void {
  closeUnknown(input);
  if (rest.$unknown !== undefined) message.$unknown = rest.$unknown;
}

/** Reads the message of the group whose start tag has been read, and its end tag. */
export function readGroup(input: Reading, number: number, read: Read, depth: number, earlier: unknown): Unchecked {
  const { offset, end, group, groupDepth } = input;
  input.group = number;
  input.groupDepth = depth;
  const message = read(input, offset, end, depth, earlier);
  // The bytes ended before the group did, so this throws.
  if (input.group !== 0) nextTag(seek(input, end, end), number);
  input.group = group;
  input.groupDepth = groupDepth;
  return message;
}

/** The same error, with the step for `tag` at the front of its path, if there is one. */
export function withinField(error: unknown, tag: number, steps: Record<number, string | undefined>): unknown {
  const step = steps[tag];
  return step === undefined ? error : within(step, error);
}

/** The default of a bytes field. */
export function newBytes(): Uint8Array {
  return new Uint8Array(0);
}

/** The default of a map field. Generated code names no global, as a type of the schema may hide it. */
export function newMap(): Map<unknown, unknown> {
  return new Map();
}

/**
 * A constructor of plain objects. V8 learns how many properties a constructor's objects get, and allocates room for
 * all of them at once, where `{}` has room for four. Gain: 1.04 on Descriptors decode.
 */
export function plainConstructor(): new () => Unchecked {
  // biome-ignore lint/complexity/useArrowFunction: an arrow is no constructor
  return Object.assign(function () {}, { prototype: Object.prototype }) as Unchecked;
}
