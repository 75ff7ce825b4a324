// The contents of a message that is too large to decode at once. Its lists of messages stay bytes, and are decoded a
// stretch at a time while they are printed, so that each item is garbage before the next stretch is read. So in
// these contents a list may be any iterable, and a message that is large too is given as its own `Contents`.
import { finishOutput, takeBuffer, writeRaw } from "../bytes/output.ts";
import { decode } from "../codec/decode.ts";
import { innerPlanOf, type Plan, planOf, Shape, type Slot } from "../codec/plan.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { cached } from "../support/cached.ts";
import { WireError } from "../wire/error.ts";
import { readBytes } from "../wire/length.ts";
import { MAX_DEPTH } from "../wire/limits.ts";
import { Kind } from "../wire/scalar-types.ts";
import { skipValue } from "../wire/skip.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";
import { Contents, contentsOfDecoded, inNumberOrder } from "./contents.ts";
import { wellKnownOf } from "./well-known.ts";

/** The most bytes of a list that are decoded at once, and the size from which a message is outlined. */
const STRETCH_BYTES = 32_768;

interface Outlining {
  allowPartial: boolean;
  onMissingField(error: WireError): void;
}

/**
 * Decodes and prints a message in pieces. `onMissingField` hears of the first required field that is missing. Damage
 * inside a large list is found only when the printing gets there.
 */
export function* printInPieces(
  type: Codec,
  bytes: Uint8Array,
  print: (contents: Contents) => Iterable<string | Uint8Array>,
  onMissingField: (error: WireError) => void,
): Iterable<string | Uint8Array> {
  try {
    yield* print(outline({ allowPartial: false, onMissingField }, planOf(type), bytes, 0));
  } catch (error) {
    // An error in a part has that part's offset and path. Decoding the whole gives the true ones.
    if (error instanceof WireError) type.decode(bytes, { allowPartial: true });
    throw error;
  }
}

function outline(outlining: Outlining, plan: Plan, bytes: Uint8Array, depth: number): Contents {
  if (bytes.length <= STRETCH_BYTES || plan.messageSet || wellKnownOf(plan) || depth >= MAX_DEPTH) {
    return contentsOfDecoded(plan, decodePart(outlining, plan, bytes, depth));
  }
  const { stretches, rest } = split(plan, bytes, depth);
  const restPlan = planOf({ name: plan.name, fields: plan.fields.filter((_, index) => !stretches[index]) });
  const { fields, unknown } = contentsOfDecoded(plan, decodePart(outlining, restPlan, rest, depth));
  for (const slot of plan.slots) {
    const bounds = stretches[slot.index];
    if (!bounds) continue;
    const value =
      slot.shape === Shape.Repeated
        ? listItems(outlining, slot, bytes, bounds, depth)
        : outline(outlining, innerPlanOf(slot), mergedPayload(bytes, bounds), depth + 1);
    fields.push({ slot, value });
  }
  return new Contents(plan, inNumberOrder(fields), unknown);
}

/**
 * Whether a field may stay bytes until it is printed. A well-known type may not, as its form depends on all that it
 * holds. Nor may a list of Values, whose layout depends on all its items.
 */
function canWait(slot: Slot): boolean {
  if (slot.kind !== Kind.Message || slot.group) return false;
  const wellKnown = wellKnownOf(innerPlanOf(slot));
  return slot.shape === Shape.Repeated ? wellKnown !== "Value" : slot.shape === Shape.Explicit && !wellKnown;
}

/**
 * Finds the fields that can wait, as a list of starts and ends for each slot's index, and gathers the bytes of the
 * others. A stretch that is longer than `STRETCH_BYTES` holds just one value.
 */
function split(plan: Plan, source: Uint8Array, depth: number): { stretches: number[][]; rest: Uint8Array } {
  const input = { source, offset: 0, end: source.length, cache: undefined };
  const waits = plan.slots.map(canWait);
  const stretches: number[][] = [];
  const rest = { buffer: takeBuffer(), length: 0 };
  let restStart = 0;
  for (let start = 0; start < source.length; start = input.offset) {
    const tag = nextTag(input, 0);
    skipValue(input, tag, depth, MAX_DEPTH);
    const slot = plan.byNumber[fieldNumberOf(tag)];
    if (slot?.tag !== tag || !waits[slot.index]) continue;
    if (restStart < start) writeRaw(rest, source.subarray(restStart, start));
    restStart = input.offset;
    stretches[slot.index] ??= [];
    const bounds = stretches[slot.index];
    const last = bounds.length - 1;
    const fitsLastStretch = last > 0 && bounds[last] === start && input.offset - bounds[last - 1] <= STRETCH_BYTES;
    if (fitsLastStretch) bounds[last] = input.offset;
    else bounds.push(start, input.offset);
  }
  if (restStart === 0) return { stretches, rest: source };
  writeRaw(rest, source.subarray(restStart));
  return { stretches, rest: finishOutput(rest) };
}

const listPlanOf = /* @__PURE__ */ cached(({ info }: Slot) => planOf({ name: info.name, fields: [info] }));

function* listItems(
  outlining: Outlining,
  slot: Slot,
  bytes: Uint8Array,
  bounds: number[],
  depth: number,
): Iterable<Contents | AnyMessage> {
  const plan = innerPlanOf(slot);
  for (let index = 0; index < bounds.length; index += 2) {
    const stretch = bytes.subarray(bounds[index], bounds[index + 1]);
    if (stretch.length > STRETCH_BYTES) {
      yield outline(outlining, plan, payloadsOf(stretch)[0], depth + 1);
      continue;
    }
    yield* decodePart(outlining, listPlanOf(slot), stretch, depth)[slot.property];
  }
}

/** Copies of a singular message merge as their bytes do when they are joined, provided that each holds whole fields. */
function mergedPayload(bytes: Uint8Array, bounds: number[]): Uint8Array {
  const payloads: Uint8Array[] = [];
  for (let index = 0; index < bounds.length; index += 2) {
    for (const payload of payloadsOf(bytes.subarray(bounds[index], bounds[index + 1]))) payloads.push(payload);
  }
  if (payloads.length === 1) return payloads[0];
  const merged = { buffer: takeBuffer(), length: 0 };
  for (const source of payloads) {
    const input = { source, offset: 0, end: source.length, cache: undefined };
    while (input.offset < input.end) skipValue(input, nextTag(input, 0), 0, MAX_DEPTH);
    writeRaw(merged, source);
  }
  return finishOutput(merged);
}

function payloadsOf(source: Uint8Array): Uint8Array[] {
  const input = { source, offset: 0, end: source.length, cache: undefined };
  const payloads: Uint8Array[] = [];
  while (nextTag(input, 0) !== NO_TAG) payloads.push(readBytes(input));
  return payloads;
}

function decodePart(outlining: Outlining, plan: Plan, bytes: Uint8Array, depth: number): AnyMessage {
  try {
    return decode(plan, bytes, { allowPartial: outlining.allowPartial, maxDepth: MAX_DEPTH - depth });
  } catch (error) {
    if (!(error instanceof WireError) || error.code !== "missing-field") throw error;
    outlining.allowPartial = true;
    outlining.onMissingField(error);
    return decodePart(outlining, plan, bytes, depth);
  }
}
