// The values of one field, and the unusual ways to write them.
import { acceptsRun, enumNamesOf, isCodec, isEnumeration, wireTypeOfField } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import type { ScalarValue } from "../../../wire/scalar-types.ts";
import { LEN, VARINT } from "../../../wire/tag.ts";
import { decodeVarint, encodeVarint } from "../../../wire/varint.ts";
import { type Boundary, boundariesOf, unnamedNumberOf, widthsOf } from "./boundaries.ts";
import type { Case, Place } from "./place.ts";
import {
  afterVarint,
  contentOf,
  hasContent,
  isList,
  join,
  padVarint,
  tagOf,
  writeEach,
  writeLength,
  writeOne,
} from "./write.ts";

/** The boundary values that the field can hold. */
export function valuesOf(place: Place, field: FieldInfo, withWidths = true): Boundary[] {
  if (isCodec(field.type)) {
    return [
      ["the smallest message", place.inside(field).message()],
      ["a populated message", place.value(field, 1, 12)],
    ];
  }
  const all = [...boundariesOf(field.type), ...(withWidths ? widthsOf(field.type, place.limitsOf(field).bits) : [])];
  return all.filter(([, value]) => place.samples.allows(place.type, field, value));
}

export function* valueCases(place: Place, field: FieldInfo): Generator<Case> {
  // A repeated field gets the other widths together, as one list.
  for (const [name, value] of valuesOf(place, field, field.label !== "repeated")) {
    yield [name, place.write(field, value)];
  }
  if (field.default !== undefined) yield ["its declared default", place.write(field, field.default as number)];
  if (isList(field) || isCodec(field.type)) return;

  const [first, second] = [place.value(field, 2), place.value(field, 3)];
  yield ["given twice, and the last counts", writeEach(field, [first, second])];
  const [name, zero] = boundariesOf(field.type)[0];
  yield [`given twice, and the last is ${name}`, writeEach(field, [first, zero])];
  if (hasContent(field)) {
    const long = contentOf(field.type, Math.min(20, place.limitsOf(field).maxLength));
    const short = contentOf(field.type, 1, 7);
    if ((long as string).length > 1) yield ["long, then short, then long", writeEach(field, [long, short, long])];
    if ((long as string).length > 1) yield ["long, then short", writeEach(field, [long, short])];
  }
  if (isEnumeration(field.type) && field.type.closed) {
    const unnamed = unnamedNumberOf(field.type);
    if (field.label === "optional") yield ["a number with no name is an unknown field", writeOne(field, unnamed)];
    yield ["a number with no name leaves the earlier value", writeEach(field, [first, unnamed])];
    for (const bits of [8, 16]) {
      const alias = ((first as number) + 2 ** bits) | 0;
      if (enumNamesOf(field.type).has(alias)) continue;
      yield [`${alias} has no name, though its low ${bits} bits do`, writeEach(field, [first, alias])];
    }
  }
}

/** Varints that are longer than they need be, or that have more bits than the field. */
export function* spellingCases(place: Place, field: FieldInfo): Generator<Case> {
  const bytes = place.write(field, place.value(field, 0));
  const [tag, rest] = [bytes.subarray(0, decodeVarint(bytes).length), afterVarint(bytes)];
  if (tag.length < 5) yield ["a tag padded to 5 bytes", padVarint(bytes, 5)];
  if (field.packed || wireTypeOfField(field) === LEN) {
    yield ["a length padded to 5 bytes", join(tag, padVarint(rest, 5))];
  }
  if (wireTypeOfField(field) !== VARINT) return;

  const spell = (varint: Uint8Array): Uint8Array =>
    field.packed && acceptsRun(field) ? writeLength(field, varint) : join(tagOf(field), varint);
  for (const [name, varint] of spellingsOf(field, place.value(field, 0), place.limitsOf(field).bits)) {
    yield [name, spell(varint)];
  }
}

/** Unusual varints for a field, without a tag. `bits` is set if the field is narrower than its type. */
export function* spellingsOf(field: FieldInfo, value: ScalarValue, bits?: number): Generator<Case> {
  const plain = afterVarint(writeOne(field, value));
  for (const width of [plain.length + 1, 10]) {
    if (plain.length < 9) yield [`a value padded to ${width} bytes`, padVarint(plain, width)];
  }
  if (field.type === "bool") {
    for (const power of [1n, 8n, 32n, 63n]) yield [`2^${power} is true`, encodeVarint(2n ** power)];
    yield ["false padded to 2 bytes", Uint8Array.of(0x80, 0)];
  }
  const isOpenEnum = isEnumeration(field.type) && !field.type.closed;
  const is32 = isOpenEnum || (typeof field.type === "string" && field.type.endsWith("32"));
  if (!is32 || bits) return;
  yield ["bit 32 is dropped", encodeVarint(2n ** 32n + 6n)];
  yield ["bits 32 to 63 are dropped", encodeVarint(2n ** 64n - 2n ** 32n + 5n)];
  if (field.type === "int32" || isOpenEnum) yield ["-2 in 5 bytes", encodeVarint(2 ** 32 - 2)];
}
