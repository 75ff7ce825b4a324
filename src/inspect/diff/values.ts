// Compares and shows occurrences by their bytes alone.
import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/utf8.ts";
import { equalBytes } from "../../bytes/view.ts";
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { groupBy } from "../../support/group.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { guessKind } from "../explain/guess.ts";

const MAX_SHOWN = 72;

/** Without the tag, the length or the end tag. */
export function contentOf({ bytes, valueStart, valueEnd }: Payload): Uint8Array {
  return bytes.subarray(valueStart, valueEnd);
}

export function sameBytes(a: Occurrence[], b: Occurrence[]): boolean {
  return a.length === b.length && a.every((occurrence, index) => sameField(occurrence, b[index]));
}

function sameField(a: Occurrence, b: Occurrence): boolean {
  const size = a.end - a.start;
  if (size !== b.end - b.start) return false;
  // Views for `equalBytes` would cost more than the comparison, as most fields have two or three bytes.
  for (let index = 0; index < size; index++) if (a.bytes[a.start + index] !== b.bytes[b.start + index]) return false;
  return true;
}

/** The same but for padding. */
export function sameValue(a: Occurrence, b: Occurrence): boolean {
  if (a.wireType !== b.wireType) return false;
  if (a.wireType !== VARINT) return equalBytes(contentOf(a), contentOf(b));
  return varintValue(a.bytes, a.valueStart) === varintValue(b.bytes, b.valueStart);
}

export function isZero(occurrence: Occurrence): boolean {
  const { wireType, bytes, valueStart, valueEnd } = occurrence;
  if (wireType === LEN || wireType === SGROUP) return valueStart === valueEnd;
  return wireType === VARINT ? varintValue(bytes, valueStart) === 0n : !contentOf(occurrence).some(Boolean);
}

/** Each field number whose bytes differ, in order, with its occurrences on both sides. */
export function pairUp(a: Occurrence[], b: Occurrence[]): [number, Occurrence[], Occurrence[]][] {
  const [left, right] = [a, b].map((side) => groupBy(side, ({ number }) => number));
  return [...new Set([...left.keys(), ...right.keys()])]
    .map((number): [number, Occurrence[], Occurrence[]] => [number, left.get(number) ?? [], right.get(number) ?? []])
    .filter(([, x, y]) => !sameBytes(x, y))
    .sort(([x], [y]) => x - y);
}

/** A short form of a value whose type is not known. */
export function sketch(occurrence: Occurrence | undefined): string {
  if (!occurrence) return "absent";
  const { wireType } = occurrence;
  const value = contentOf(occurrence);
  if (wireType === VARINT) return `${BigInt.asIntN(64, varintValue(value, 0))}`;
  if (wireType !== LEN && wireType !== SGROUP) return `0x${toHex(value.toReversed())}`;
  const text = wireType === LEN && guessKind(value, 0, value.length) === "string" ? decodeUtf8(value) : undefined;
  return shorten(text === undefined ? `bytes ${toHex(value.subarray(0, MAX_SHOWN))}` : JSON.stringify(text));
}

export function shorten(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

export function joinPath(path: string, step: string | number): string {
  return path ? `${path}.${step}` : `${step}`;
}
