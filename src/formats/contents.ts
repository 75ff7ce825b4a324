// What a printer needs of a message: the fields that are set, in number order, each in the form that `decode` returns.

import { isUnwrapped } from "../codec/base-codec.ts";
import { plainCopy } from "../codec/loose-forms.ts";
import { findSlot, type Plan, planOf, Shape, type Slot } from "../codec/plan.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { sizeProblemOf } from "../support/size.ts";
import { decodedForm, giveUp, unknownRuns } from "./fast/decoded-form.ts";

/** One level of a message. The messages inside it are still as they were given. */
export class Contents {
  constructor(
    readonly plan: Plan,
    readonly fields: SetField[],
    /** Undefined if there are no unknown fields. */
    readonly unknown: Uint8Array[] | undefined,
  ) {}
}

/** A field that is set. Its value is a scalar, a message, a list of either, or a list of `MapEntry`. */
export interface SetField {
  slot: Slot;
  value: unknown;
}

/** How far a printer can trust the message that it is given. */
export interface Trust {
  /** True if `decode` returned the message. Otherwise it is the caller's own, and is checked while it is printed. */
  isDecoded: boolean;
  /** How deeply messages may be nested. */
  maxDepth: number;
}

/**
 * Prints any value that the type's `encode` accepts, and otherwise throws what `encode` throws. `print` is first tried
 * on the value itself. If that throws, it starts over on the result of encoding and decoding the value.
 */
export function printChecked<Result>(
  type: Codec,
  value: unknown,
  maxDepth: number,
  print: (plan: Plan, message: unknown, trust: Trust) => Result,
): Result {
  // The codec counts a map as a level, and the JSON printer does not. This depth is safe even with a map at each level.
  const safeDepth = (maxDepth - 1) / 2;
  try {
    // Any other codec has an `encode` of its own, which must run.
    if (isUnwrapped(type)) return print(planOf(type), value, { isDecoded: false, maxDepth: safeDepth });
  } catch (error) {
    // A second try would only build the same gigabyte again.
    if (sizeProblemOf(error)) throw error;
    // If the value is wrong, the codec or the printer throws the precise error below.
  }
  const options = { maxDepth, allowPartial: true, maxFields: Number.POSITIVE_INFINITY };
  const decoded = type.decode(type.encode(value as AnyMessage, options), options);
  return print(planOf(type), decoded, { isDecoded: true, maxDepth });
}

export function contentsOfDecoded(plan: Plan, message: AnyMessage): Contents {
  return contentsOf(plan, message, true);
}

/** Like the encoder, this loops over the object's keys, as a type may have far more fields than its message sets. */
export function contentsOf(plan: Plan, given: unknown, isDecoded: boolean): Contents {
  const message = given?.constructor === Object ? (given as AnyMessage) : plainCopy(plan, given as AnyMessage);
  const fields: SetField[] = [];
  let unknown: Uint8Array[] | undefined;
  let nextIndex = 0;
  let isInOrder = true;
  for (const key in message) {
    let held = message[key];
    let slot = findSlot(plan, key, nextIndex);
    if (slot === undefined) {
      if (key === "$unknown") unknown = unknownRuns(plan, held ?? [], isDecoded);
      else if (!isDecoded) giveUp();
      continue;
    }
    if (held === undefined || held === null) continue;
    if (slot.shape === Shape.Oneof) {
      slot = plan.oneofs.get(key)?.get(held.case) ?? giveUp();
      held = held.value;
    }
    if (slot.index < nextIndex) isInOrder = false;
    nextIndex = slot.index + 1;
    const value = decodedForm(slot, held, isDecoded);
    if (value !== undefined) fields.push({ slot, value });
  }
  return new Contents(plan, isInOrder ? fields : inNumberOrder(fields), unknown);
}

export function inNumberOrder(fields: SetField[]): SetField[] {
  return fields.sort((a, b) => a.slot.index - b.slot.index);
}
