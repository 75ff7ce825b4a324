// Recognizes kinds of mistake, whatever the values. Each function returns advice in Markdown, or undefined.

import { toHex } from "../../../src/bytes/hex.ts";
import { equalBytes } from "../../../src/bytes/view.ts";
import { forEachField, type Span, scanField, tagBetween } from "../../../src/wire/scan.ts";
import { fieldNumberOf, makeTag, VARINT, wireTypeOf } from "../../../src/wire/tag.ts";
import { encodeVarint, varintEnd } from "../../../src/wire/varint.ts";
import { spacedHex } from "../../shared/spaced-hex.ts";

/** The learner wrote a whole field, such as `08 96 01`, where only the varint `96 01` was asked for. */
export function needlessTag(bytes: Uint8Array, solution: Uint8Array): string | undefined {
  const field = scanField(bytes, 0, bytes.length);
  if (field?.wireType !== VARINT) return undefined;
  // Many wrong varints are a valid field by chance. So require the introduction's field 1, or the right value.
  if (field.number !== 1 && !equalBytes(bytes.subarray(field.valueStart), solution)) return undefined;
  const tag = spacedHex(bytes.subarray(0, field.tagEnd));
  return `Leave out \`${tag}\`. It is a tag, which the next step explains. This exercise asks only for the varint.`;
}

/** The learner gave the whole tag, such as 16 or 10 for `10`, where the field number 2 was asked for. */
export function tagAsFieldNumber(answer: bigint, given: Uint8Array): string | undefined {
  const { number, wireType, tagEnd } = scanField(given, 0, given.length) as Span;
  const hex = toHex(given.subarray(0, tagEnd));
  const tag = makeTag(number, wireType);
  const rule = "Its lowest three bits are the wire type, so divide it by 8 to get the field number.";
  if (`${answer}` === hex) return `\`${hex}\` is the whole tag, in hex. In decimal it is ${tag}. ${rule}`;
  return answer === BigInt(tag) ? `${tag} is the whole tag. ${rule}` : undefined;
}

/** The learner read a value's bytes as the digits of a decimal number, such as 201 or 21 for `02 01`. */
export function bytesAsDigits(answer: bigint, given: Uint8Array): string | undefined {
  for (const { valueStart, valueEnd, wireType } of fieldsOf(given)) {
    const value = given.subarray(valueStart, valueEnd);
    const withoutZeros = value.subarray(0, value.findLastIndex((byte) => byte !== 0) + 1);
    const orders = [value, withoutZeros, withoutZeros.toReversed()];
    const spellings = orders.flatMap((bytes) => [toHex(bytes), bytes.join("")]);
    if (withoutZeros.length < 2 || !spellings.some((digits) => digits.replace(/^0+/, "") === `${answer}`)) continue;
    const base = wireType === VARINT ? 128 : 256;
    const rule = `The lowest byte comes first, and each byte counts ${base} times as much as the one before.`;
    return `The bytes \`${spacedHex(value)}\` are not the digits of a decimal number. ${rule}`;
  }
  return undefined;
}

/** The learner wrote one of the solution's fields, known by its value or its wire type, with the wrong number. */
export function wrongFieldNumber(bytes: Uint8Array, solution: Uint8Array): string | undefined {
  const wanted = fieldsOf(solution);
  const written = tagsOf(bytes);
  const missing = wanted.filter(({ number }) => !written.some(({ tag }) => fieldNumberOf(tag) === number));
  for (const { tag, rest } of written) {
    const number = fieldNumberOf(tag);
    if (wanted.some((field) => field.number === number)) continue;
    const hasValue = ({ tagEnd, end }: Span): boolean =>
      equalBytes(rest.subarray(0, end - tagEnd), solution.subarray(tagEnd, end));
    const meant = missing.find(hasValue) ?? missing.find(({ wireType }) => number > 0 && wireType === wireTypeOf(tag));
    if (!meant) continue;
    const mistake = `The tag \`${spacedHex(encodeVarint(tag >>> 0))}\` means field ${number}`;
    return `${mistake}, but your bytes need field ${meant.number}. A tag is the field number × 8 + the wire type.`;
  }
  return undefined;
}

/** The learner gave only the bytes that they repaired, or stopped early. */
export function partOfAnswer(bytes: Uint8Array, solution: Uint8Array): string | undefined {
  if (bytes.length === 0 || !spacedHex(solution).includes(spacedHex(bytes))) return undefined;
  return "These bytes are only a part of the answer. Give all of it, from its first byte to its last.";
}

/** A zero byte stands where a tag should, such as after a string or a list. */
export function strayZeros(bytes: Uint8Array): string | undefined {
  const end = fieldsOf(bytes).at(-1)?.end ?? 0;
  if (bytes[end] !== 0) return undefined;
  const mistake = `A reader takes the \`00\` at offset ${end} for a tag, and there is no field 0.`;
  return `${mistake} Nothing marks the end of a value or a message, so remove that byte, or check the length before it.`;
}

/** Each tag with the bytes after it, up to and including the tag of the first broken field. */
function tagsOf(bytes: Uint8Array): { tag: number; rest: Uint8Array }[] {
  const starts = [0, ...fieldsOf(bytes).map(({ end }) => end)];
  return starts.flatMap((start) => {
    const tagEnd = varintEnd(bytes, start, bytes.length);
    return tagEnd < 0 ? [] : [{ tag: tagBetween(bytes, start, tagEnd), rest: bytes.subarray(tagEnd) }];
  });
}

/** The fields before the first broken one. */
function fieldsOf(bytes: Uint8Array): Span[] {
  const fields: Span[] = [];
  forEachField(bytes, 0, bytes.length, (field) => fields.push(field));
  return fields;
}
