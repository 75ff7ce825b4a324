// Compares fields that no codec describes. Where the answer depends on the type, it says so.
import { toHex } from "../../bytes/hex.ts";
import { groupBy } from "../../support/group.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { isMessage } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import { guessKind } from "../explain/guess.ts";
import { inside, isZero, type Occurrence, sameBytes, sameValue, sketch, unpack } from "./fields.ts";
import type { Difference } from "./report.ts";

export const join = (path: string, step: string | number): string => (path ? `${path}.${step}` : `${step}`);

/** `isProbe` says that the caller asks only whether any values differ, and not where. */
export function* compareUntyped(
  a: Occurrence[],
  b: Occurrence[],
  path: string,
  depth: number,
  isProbe = false,
): Generator<Difference> {
  yield* compareOrder(a, b, path);
  for (const [number, left, right] of pairUp(a, b))
    yield* compareUnknown(left, right, join(path, number), depth, isProbe);
}

/** Each field number whose bytes differ, with its occurrences on both sides. */
export function* pairUp(a: Occurrence[], b: Occurrence[]): Generator<[number, Occurrence[], Occurrence[]]> {
  const [left, right] = [a, b].map((side) => groupBy(side, ({ number }) => number));
  for (const number of [...new Set([...left.keys(), ...right.keys()])].sort((x, y) => x - y)) {
    const pair = [left.get(number) ?? [], right.get(number) ?? []] as const;
    if (!sameBytes(...pair)) yield [number, ...pair];
  }
}

export function* compareOrder(a: Occurrence[], b: Occurrence[], path: string): Generator<Difference> {
  const orderOf = (own: Occurrence[], other: Occurrence[]): number[] => {
    const shared = new Set(other.map(({ number }) => number));
    const numbers = own.map(({ number }) => number).filter((number) => shared.has(number));
    return numbers.filter((number, index) => number !== numbers[index - 1]);
  };
  const [left, right] = [orderOf(a, b), orderOf(b, a)];
  const sameCounts = a.length === b.length && pairUp(a, b).next().done;
  if (left.join() === right.join() && !(sameCounts && !sameBytes(a, b))) return;
  const list = (numbers: number[]): string => numbers.slice(0, 12).join(", ") + (numbers.length > 12 ? ", …" : "");
  yield {
    path,
    reason: "order",
    effect: "same-meaning",
    detail: `fields come as ${list(left)} in A and ${list(right)} in B`,
  };
}

export function* compareUnknown(
  a: Occurrence[],
  b: Occurrence[],
  path: string,
  depth: number,
  isProbe = false,
): Generator<Difference> {
  const doubt = findMessageDoubt(a, b, depth) ?? findDoubt(a, b);
  if (doubt) return yield { path, effect: "undecided", ...doubt };
  // The counts settle it. To go on would compare each level below twice, merged and in pairs.
  if (isProbe && a.length !== b.length) return yield { path, reason: "value", effect: "different", detail: "" };
  const count = Math.max(a.length, b.length);
  for (let index = 0; index < count; index++) {
    yield* comparePair(a[index], b[index], count > 1 ? `${path}[${index}]` : path, depth, isProbe);
  }
}

/** The ways in which other occurrences can be the same value, if the field has the right type. */
function findDoubt(a: Occurrence[], b: Occurrence[]): Pick<Difference, "reason" | "detail"> | undefined {
  const all = [...a, ...b];
  if (a.length === 0 || b.length === 0) {
    const detail = `a zero is written out only in ${a.length ? "A" : "B"}; the same if the field has no explicit presence`;
    return all.length > 0 && isZero(all[all.length - 1]) ? { reason: "default", detail } : undefined;
  }
  const loose = all.find(({ wireType }) => wireType !== LEN && wireType !== SGROUP);
  const isSplitOtherwise = a.length !== b.length || a.some(({ wireType }, index) => wireType !== b[index].wireType);
  const [left, right] = [a, b].map((side) => unpack(side, loose?.wireType ?? 0));
  if (
    isSplitOtherwise &&
    left &&
    left.length === right?.length &&
    left.every((item, index) => sameValue(item, right[index]))
  ) {
    return { reason: "packing", detail: "the numbers are packed otherwise; the same if this is a repeated number" };
  }
  if (a.length !== b.length && sameValue(a[a.length - 1], b[b.length - 1])) {
    const detail = `it comes ${a.length} and ${b.length} times, with the same last value; the same if it is not repeated`;
    return { reason: "duplicate", detail };
  }
  return undefined;
}

/** The same for payloads that may be a map's entries, or copies of a message that merge. */
function findMessageDoubt(
  a: Occurrence[],
  b: Occurrence[],
  depth: number,
): Pick<Difference, "reason" | "detail"> | undefined {
  const all = [...a, ...b];
  if (a.length === 0 || b.length === 0 || all.length === 2 || sameBytes(a, b) || depth >= MAX_DEPTH) return undefined;
  if (!all.every(({ wireType, value }) => wireType === LEN && isMessage(value))) return undefined;
  const [left, right] = [a, b].map((side) => side.map(({ value }) => toHex(value)));
  const isEntry = (item: Occurrence): boolean => inside([item]).every(({ number }) => number <= 2);
  if (left.join() !== right.join() && all.every(isEntry) && left.toSorted().join() === right.toSorted().join()) {
    return { reason: "order", detail: "the same items come in another order; the same if this is a map" };
  }
  if (a.length === b.length) return undefined;
  for (const { effect } of compareUntyped(inside(a), inside(b), "", depth + 1, true))
    if (effect === "different") return undefined;
  return {
    reason: "duplicate",
    detail: `it comes ${a.length} and ${b.length} times; the same if it is one message, whose copies merge`,
  };
}

function* comparePair(
  a: Occurrence | undefined,
  b: Occurrence | undefined,
  path: string,
  depth: number,
  isProbe: boolean,
): Generator<Difference> {
  if (a && b && sameValue(a, b)) return yield* comparePadding(a, b, path);
  if (!a || !b || a.wireType !== b.wireType || depth >= MAX_DEPTH || !holdFields(a, b)) {
    return yield { path, reason: "value", effect: "different", detail: `${sketch(a)} in A, ${sketch(b)} in B` };
  }
  for (const difference of compareUntyped(inside([a]), inside([b]), path, depth + 1, isProbe)) {
    const isGuess = a.wireType === LEN && difference.effect === "same-meaning";
    const detail = `${difference.detail}; the same if ${path} is a message, and not bytes`;
    yield isGuess ? { ...difference, effect: "undecided", detail } : difference;
  }
}

/** For two occurrences with the same value. */
export function* comparePadding(a: Occurrence, b: Occurrence, path: string): Generator<Difference> {
  if (sameBytes([a], [b])) return;
  const detail = `a varint is padded: the field takes ${a.raw.length} bytes in A and ${b.raw.length} in B`;
  yield { path, reason: "padding", effect: "same-meaning", detail };
}

function holdFields(...pair: Occurrence[]): boolean {
  if (pair[0].wireType !== LEN) return pair[0].wireType === SGROUP;
  const looksSo = pair.some(({ value }) => guessKind(value, 0, value.length) === "message");
  return looksSo && pair.every(({ value }) => isMessage(value));
}
