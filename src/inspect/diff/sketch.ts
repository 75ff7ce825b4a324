// Short texts for the values and paths that a difference mentions.

import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/utf8.ts";
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { guessKind } from "../guess/rank.ts";
import type { Wording } from "./wording.ts";

const MAX_SHOWN = 72;
const CONTEXT_BYTES = 8;

/** A field's bytes without its tag, length or end tag. */
export function contentOf({ bytes, valueStart, valueEnd }: Payload): Uint8Array {
  return bytes.subarray(valueStart, valueEnd);
}

/** A short form of a value whose type is not known, from byte `from` on. */
export function sketch(occurrence: Occurrence | undefined, from = 0): string {
  if (!occurrence) return "absent";
  const { wireType } = occurrence;
  const value = contentOf(occurrence);
  if (wireType === VARINT) return `${BigInt.asIntN(64, varintValue(value, 0))}`;
  if (wireType !== LEN && wireType !== SGROUP) return `0x${toHex(value.toReversed())}`;
  const text = wireType === LEN && guessKind(value, 0, value.length) === "string" ? decodeUtf8(value) : undefined;
  const cut = from > 0 ? "…" : "";
  if (text === undefined) return shorten(`bytes ${cut}${toHex(value.subarray(from, from + MAX_SHOWN))}`);
  let start = from;
  while ((value[start] & 0xc0) === 0x80) start--;
  return shorten(cut + JSON.stringify(decodeUtf8(value.subarray(start))));
}

/** Says how two values differ. If their short forms look equal, both are shown from just before the difference. */
export function contrastValues(wording: Wording, a: Occurrence | undefined, b: Occurrence | undefined): string {
  const [x, y] = [sketch(a), sketch(b)];
  if (!a || !b || x !== y || !x.endsWith("…")) return wording.contrast("the value", x, y);
  const [left, right] = [contentOf(a), contentOf(b)];
  const from = Math.max(0, sharedLength(left, right) - CONTEXT_BYTES);
  return wording.contrast(`the value near byte ${from + CONTEXT_BYTES}`, sketch(a, from), sketch(b, from));
}

/** How many items two lists share at their start. */
export function sharedLength(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A long key is cut, and ends with its FNV-1a hash so that it differs from other keys with the same start. */
export function sketchKey(key: unknown): string {
  const text = typeof key === "string" ? JSON.stringify(key) : `${key}`;
  if (text.length <= MAX_SHOWN) return text;
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return `${shorten(text)}#${(hash >>> 0).toString(16)}`;
}

function shorten(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

export function joinPath(path: string, step: string | number): string {
  return path ? `${path}.${step}` : `${step}`;
}
