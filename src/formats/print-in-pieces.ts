// Prints a message that is too large to decode at once. Its lists of messages stay as bytes, and are decoded in batches
// while they are printed, so that each batch is garbage before the next is read. In the `Contents` that a printer gets
// from here, a list may therefore be any iterable, and a large inner message is a `Contents` of its own.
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

/** The most bytes that are decoded at once. A larger message is split. */
const BATCH_BYTES = 32_768;

interface LazyDecoding {
  allowPartial: boolean;
  onMissingField(error: WireError): void;
}

/**
 * Decodes and prints a message in pieces. `onMissingField` is called for the first required field that is missing.
 * Invalid bytes inside a large list are found only when the printing reaches them.
 */
export function* printInPieces(
  type: Codec,
  bytes: Uint8Array,
  print: (contents: Contents) => Iterable<string | Uint8Array>,
  onMissingField: (error: WireError) => void,
): Iterable<string | Uint8Array> {
  try {
    yield* print(lazyContents({ allowPartial: false, onMissingField }, planOf(type), bytes, 0));
  } catch (error) {
    // The error's offset and path are relative to one batch. Decoding the whole message throws it with the true ones.
    if (error instanceof WireError) type.decode(bytes, { allowPartial: true });
    throw error;
  }
}

function lazyContents(decoding: LazyDecoding, plan: Plan, bytes: Uint8Array, depth: number): Contents {
  if (bytes.length <= BATCH_BYTES || plan.messageSet || wellKnownOf(plan) || depth >= MAX_DEPTH) {
    return contentsOfDecoded(plan, decodePart(decoding, plan, bytes, depth));
  }
  const { batches, rest } = split(plan, bytes, depth);
  const restPlan = planOf({ name: plan.name, fields: plan.fields.filter((_, index) => !batches[index]) });
  const { fields, unknown } = contentsOfDecoded(plan, decodePart(decoding, restPlan, rest, depth));
  for (const slot of plan.slots) {
    const bounds = batches[slot.index];
    if (!bounds) continue;
    const value =
      slot.shape === Shape.Repeated
        ? listItems(decoding, slot, bytes, bounds, depth)
        : lazyContents(decoding, innerPlanOf(slot), mergedPayload(bytes, bounds), depth + 1);
    fields.push({ slot, value });
  }
  return new Contents(plan, inNumberOrder(fields), unknown);
}

/**
 * Whether a field may stay bytes until it is printed. A well-known type may not, as its form depends on all that it
 * holds. Nor may a list of Values, whose layout depends on all its items.
 */
function canDefer(slot: Slot): boolean {
  if (slot.kind !== Kind.Message || slot.group) return false;
  const wellKnown = wellKnownOf(innerPlanOf(slot));
  return slot.shape === Shape.Repeated ? wellKnown !== "Value" : slot.shape === Shape.Explicit && !wellKnown;
}

/**
 * Splits a message into the fields that are deferred and the bytes of the rest. `batches` has a list of start and end
 * offsets for each deferred slot, by its index. A batch that is longer than `BATCH_BYTES` holds just one value.
 */
function split(plan: Plan, source: Uint8Array, depth: number): { batches: number[][]; rest: Uint8Array } {
  const input = { source, offset: 0, end: source.length, cache: undefined };
  const isDeferred = plan.slots.map(canDefer);
  const batches: number[][] = [];
  const rest = { buffer: takeBuffer(), length: 0 };
  let restStart = 0;
  for (let start = 0; start < source.length; start = input.offset) {
    const tag = nextTag(input, 0);
    skipValue(input, tag, depth, MAX_DEPTH);
    const slot = plan.byNumber[fieldNumberOf(tag)];
    if (slot?.tag !== tag || !isDeferred[slot.index]) continue;
    if (restStart < start) writeRaw(rest, source.subarray(restStart, start));
    restStart = input.offset;
    batches[slot.index] ??= [];
    const bounds = batches[slot.index];
    const last = bounds.length - 1;
    const fitsLastBatch = last > 0 && bounds[last] === start && input.offset - bounds[last - 1] <= BATCH_BYTES;
    if (fitsLastBatch) bounds[last] = input.offset;
    else bounds.push(start, input.offset);
  }
  if (restStart === 0) return { batches, rest: source };
  writeRaw(rest, source.subarray(restStart));
  return { batches, rest: finishOutput(rest) };
}

const listPlanOf = /* @__PURE__ */ cached(({ info }: Slot) => planOf({ name: info.name, fields: [info] }));

function* listItems(
  decoding: LazyDecoding,
  slot: Slot,
  bytes: Uint8Array,
  bounds: number[],
  depth: number,
): Iterable<Contents | AnyMessage> {
  const plan = innerPlanOf(slot);
  for (let index = 0; index < bounds.length; index += 2) {
    const batch = bytes.subarray(bounds[index], bounds[index + 1]);
    if (batch.length > BATCH_BYTES) {
      yield lazyContents(decoding, plan, payloadsOf(batch)[0], depth + 1);
      continue;
    }
    yield* decodePart(decoding, listPlanOf(slot), batch, depth)[slot.property];
  }
}

/** Merges the occurrences of a singular message by joining their bytes, after checking that each holds whole fields. */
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

function decodePart(decoding: LazyDecoding, plan: Plan, bytes: Uint8Array, depth: number): AnyMessage {
  try {
    return decode(plan, bytes, { allowPartial: decoding.allowPartial, maxDepth: MAX_DEPTH - depth });
  } catch (error) {
    if (!(error instanceof WireError) || error.code !== "missing-field") throw error;
    decoding.allowPartial = true;
    decoding.onMissingField(error);
    return decodePart(decoding, plan, bytes, depth);
  }
}
