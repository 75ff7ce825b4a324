// A message as the comparison sees it: a list of occurrences, each with its bytes.
import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/utf8.ts";
import { equalBytes } from "../../bytes/view.ts";
import { scanFields } from "../../wire/scan.ts";
import { I64, LEN, SGROUP, VARINT, type WireType } from "../../wire/tag.ts";
import { varintEnd, varintValue } from "../../wire/varint.ts";
import { guessKind } from "../explain/guess.ts";

export interface Occurrence {
  number: number;
  wireType: WireType;
  /** Without the tag, the length or the end tag. */
  value: Uint8Array;
  /** The whole field. */
  raw: Uint8Array;
}

export function occurrencesOf(bytes: Uint8Array): Occurrence[] | undefined {
  return scanFields(bytes)?.map(({ number, wireType, start, valueStart, valueEnd, end }) => ({
    number,
    wireType,
    value: bytes.subarray(valueStart, valueEnd),
    raw: bytes.subarray(start, end),
  }));
}

/** The fields inside some occurrences, in a row, which is how copies of a message merge. */
export function inside(occurrences: Occurrence[]): Occurrence[] {
  return occurrences.flatMap(({ value }) => occurrencesOf(value) ?? []);
}

export function sameBytes(a: Occurrence[], b: Occurrence[]): boolean {
  return a.length === b.length && a.every(({ raw }, index) => equalBytes(raw, b[index].raw));
}

export function sameValue(a: Occurrence, b: Occurrence): boolean {
  if (a.wireType !== b.wireType) return false;
  return a.wireType === VARINT ? varintValue(a.value, 0) === varintValue(b.value, 0) : equalBytes(a.value, b.value);
}

export function isZero({ wireType, value }: Occurrence): boolean {
  if (wireType === LEN || wireType === SGROUP) return value.length === 0;
  return value.every((byte) => byte === 0 || (wireType === VARINT && byte === 0x80));
}

/** The occurrences with each LEN one split as a packed run of `wireType`, or undefined if one is no such run. */
export function unpack(occurrences: Occurrence[], wireType: WireType): Occurrence[] | undefined {
  const items: Occurrence[] = [];
  for (const occurrence of occurrences) {
    const { value: run } = occurrence;
    if (occurrence.wireType !== LEN) items.push(occurrence);
    for (let start = 0; occurrence.wireType === LEN && start < run.length; ) {
      const end = wireType === VARINT ? varintEnd(run, start, run.length) : start + (wireType === I64 ? 8 : 4);
      if (end < 0 || end > run.length) return undefined;
      const value = run.subarray(start, end);
      items.push({ number: occurrence.number, wireType, value, raw: value });
      start = end;
    }
  }
  return items;
}

/** A short form of a value whose type is not known. */
export function sketch(occurrence: Occurrence | undefined): string {
  if (!occurrence) return "absent";
  const { wireType, value } = occurrence;
  if (wireType === VARINT) return `${BigInt.asIntN(64, varintValue(value, 0))}`;
  if (wireType !== LEN && wireType !== SGROUP) return `0x${toHex(value.toReversed())}`;
  const text = wireType === LEN && guessKind(value, 0, value.length) === "string" ? decodeUtf8(value) : undefined;
  return shorten(text === undefined ? `bytes ${toHex(value.subarray(0, 40))}` : JSON.stringify(text));
}

export function shorten(text: string): string {
  return text.length > 72 ? `${text.slice(0, 72)}…` : text;
}
