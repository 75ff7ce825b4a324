// Unknown fields of every kind, in every position. The cases are whole messages.
import { concatBytes } from "../../../bytes/view.ts";
import { acceptsWireType, fieldByNumber, isCodec } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { I32, I64, LEN, MAX_FIELD_NUMBER, VARINT } from "../../../wire/tag.ts";
import { Writer } from "../../../wire/writer.ts";
import { assemble } from "../../notation/assemble.ts";
import { fullRoomOf } from "./messages.ts";
import type { Case, Place } from "./place.ts";
import type { Part } from "./samples.ts";
import { isList, join, lettersOf, writeEach, writeLength } from "./write.ts";

export function unknownBytes(place: Place, length: number): Uint8Array {
  return new Writer().string(place.freeNumber(), lettersOf(length, 6)).finish();
}

export function* unknownCases(place: Place): Generator<Case> {
  const free = place.freeNumber();
  const least = place.message();
  const known = place.message(...place.parts(5, 2));
  const basic = Object.entries({
    "an unknown varint": `${free}: 150`,
    "an unknown fixed32": `${free}: 1i32`,
    "an unknown fixed64": `${free}: 1i64`,
    "unknown bytes": `${free}: {\`00ff\`}`,
    "an unknown group": `${free}:SGROUP 1: 1 ${free}:EGROUP`,
  }).map(([name, protoscope]): Case => [name, assemble(protoscope)]);
  for (const [name, bytes] of basic) yield [name, join(least, bytes)];

  const unusual = Object.entries({
    "an unknown varint of 10 bytes": `${free}: -2`,
    "empty unknown bytes": `${free}: {}`,
    "an empty unknown group": `${free}:SGROUP ${free}:EGROUP`,
    "unknown groups in one another": `${free}:SGROUP ${free}:SGROUP 2:SGROUP 1: 1i32 2:EGROUP ${free}:EGROUP 3: 1i64 ${free}:EGROUP`,
    "an unknown group that holds its end tag as data": `${free}:SGROUP 1: {${free}:EGROUP} ${free}:EGROUP`,
    "one unknown number three times": `${free}: 2 ${free}: 1 ${free}: 2`,
  }).map(([name, protoscope]): Case => [name, assemble(protoscope)]);
  for (const number of new Set([16, 2048, 2 ** 18, 2 ** 25].map((start) => place.freeNumber(start)))) {
    unusual.push([`the unknown number ${number}`, assemble(`${number}: 7`)]);
  }
  unusual.push(["the highest unknown number", assemble(`${place.freeNumber(MAX_FIELD_NUMBER, -1)}: 7`)]);
  for (const length of [127, 128, 256]) unusual.push([`${length} unknown bytes`, unknownBytes(place, length)]);
  const position = known.length > 0 ? ", before known fields" : ", first";
  for (const [name, bytes] of [...basic, ...unusual]) yield [name + position, join(bytes, known)];
  yield ["a padded unknown varint", join(assemble(`${free}:VARINT \`818000\``), known), "padded"];
  if (known.length === 0) return;

  const others = place.message(...place.parts(6, 2));
  yield ["unknown bytes that look like known fields", join(known, writeLength({ number: free }, others))];
  yield ["an unknown group that holds known numbers", join(known, new Writer().group(free, others).finish())];
  const parts = place.parts(7, fullRoomOf(place));
  const spaced = parts.map(([field, bytes], index): Part => [field, join(bytes, basic[index % 4][1])]);
  yield ["unknown fields around every field", join(basic[0][1], place.message(...spaced))];
}

/** Unknown fields that could be taken for this field, or that interrupt it. */
export function* lookalikeCases(place: Place, field: FieldInfo): Generator<Case> {
  const own = place.part(field, 8);
  const message = place.message(own);
  for (const bits of [8, 16]) {
    const number = field.number + 2 ** bits;
    if (number > MAX_FIELD_NUMBER || fieldByNumber(place.type, number)) continue;
    const alias = place.samples.write(place.type, { ...field, number }, [place.value(field, 9, 0)]);
    yield [`the unknown number ${number} is not ${field.name}`, join(message, alias)];
  }
  const wrong = Object.entries({ [I32]: "1i32", [VARINT]: "1", [I64]: "1i64", [LEN]: "{`01`}" })
    .filter(([wireType]) => !acceptsWireType(field, Number(wireType)))
    .map(([, value]) => assemble(`${field.number}: ${value}`));
  yield [`the number of ${field.name} with another wire type is an unknown field`, join(message, concatBytes(wrong))];
  if (!isList(field)) return;
  const [first, second] = [1, 2].map((seed) =>
    place.samples.write(place.type, field, [place.value(field, seed, 0)], seed),
  );
  const between = assemble(`${place.freeNumber()}: 150`);
  yield [`an unknown field between the items of ${field.name}`, place.message([field, join(first, between, second)])];
}

/** The bytes of a message field. Each kind of holder has code of its own in a decoder, so each field gets these. */
export function* nestedUnknownCases(place: Place, field: FieldInfo): Generator<Case> {
  if (!isCodec(field.type)) return;
  const inner = place.inside(field);
  if (inner.isMessageSet) return;
  const first = join(assemble(`${inner.freeNumber()}: 1`), inner.message(...inner.parts(1, 2)));
  yield ["starts with an unknown field", place.write(field, first)];
  if (isList(field)) {
    yield ["an unknown field in the first item only", place.write(field, first, inner.message())];
  } else if (!place.isMessageSet) {
    const last = join(inner.message(), assemble(`${inner.freeNumber()}: 2`));
    yield ["an unknown field in each of two copies", writeEach(field, [first, last])];
  }
}
