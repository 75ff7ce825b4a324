// Short texts for the values and paths that a difference mentions.
import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/utf8.ts";
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { guessKind } from "../guess/rank.ts";

const MAX_SHOWN = 72;

/** A field's bytes without its tag, length or end tag. */
export function contentOf({ bytes, valueStart, valueEnd }: Payload): Uint8Array {
  return bytes.subarray(valueStart, valueEnd);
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
