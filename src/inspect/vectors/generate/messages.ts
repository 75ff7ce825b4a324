// Fields in combination: their order, oneofs, and copies of a message that merge.
import { equalBytes } from "../../../bytes/view.ts";
import { isCodec, zeroOf } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import type { ScalarValue } from "../../../wire/scalar-types.ts";
import type { Case, Place } from "./place.ts";
import type { Part } from "./samples.ts";
import { isList, join, writeEach, writeOne } from "./write.ts";

/** Room for all the fields of the message, and for some in the messages that it holds. */
export function fullRoomOf({ fields }: Place): number {
  return Math.max(fields.length, 24);
}

/** Two messages that have every other field of a populated one. */
export function halvesOf(place: Place, room = 12): Uint8Array[] | undefined {
  const parts = place.parts(2, room);
  if (parts.length < 2) return undefined;
  return [0, 1].map((half) => place.message(...parts.filter((_, index) => index % 2 === half)));
}

/** The singular scalars among these parts, each written with its zero. */
function zerosOf(place: Place, parts: Part[]): Part[] {
  return parts
    .filter(([field]) => !isList(field) && !isCodec(field.type) && !place.limitsOf(field).isFixedLength)
    .map(([field]) => [field, writeOne(field, zeroOf(field.type) as ScalarValue)]);
}

/** Whole messages with many fields. */
export function* orderCases(place: Place): Generator<Case> {
  const room = fullRoomOf(place);
  const parts = place.parts(0, room);
  if (parts.length < 2) return;
  yield ["every field", place.message(...parts)];
  yield ["every field, in descending order", place.message(...parts.toReversed())];
  const [even, odd] = [0, 1].map((half) => parts.filter((_, index) => index % 2 === half));
  yield ["every other field, from the first", place.message(...even)];
  yield ["every other field, from the second", place.message(...odd)];
  yield ["every field, out of order", place.message(...odd, ...even)];
  const [first, second] = [1, 2].map((seed) => place.parts(seed, room, 2));
  if (first.length > 0) yield ["two rounds of fields", place.message(...first, ...second)];
  const zeros = zerosOf(place, parts);
  if (zeros.length > 0) yield ["every field, then zeros for the scalars", place.message(...parts, ...zeros)];
}

/** Whole messages in which the field meets its neighbours. */
export function* positionCases(place: Place, field: FieldInfo): Generator<Case> {
  const own = place.part(field, 3);
  const [before, after] = [place.neighbourOf(field, -1), place.neighbourOf(field, 1)];
  if (after) {
    yield [`${field.name}, then ${after.name}`, place.message(own, place.part(after, 3))];
    yield [`${after.name} before ${field.name}`, place.message(place.part(after, 3), own)];
  }
  const other = after ?? before;
  if (!other || !(isList(field) || isCodec(field.type))) return;
  const [first, second] = [4, 5].map((seed): Part => {
    const value = place.samples.value(place.type, field, { seed, room: 3, copies: 2 });
    return [field, place.samples.write(place.type, field, [value], seed)];
  });
  yield [`${field.name} on both sides of ${other.name}`, place.message(first, place.part(other, 3), second)];
}

/** Whole messages in which one member of a oneof follows another. */
export function* oneofCases(place: Place): Generator<Case> {
  for (const [oneof, members] of groupBy(place.fields, (field) => field.oneof)) {
    if (oneof === undefined || members.length < 2) continue;
    for (const [index, member] of members.entries()) {
      const next = members[(index + 1) % members.length];
      const full = (field: FieldInfo): Part => [field, writeOne(field, place.value(field, 1, 8))];
      const least = isCodec(next.type) ? place.inside(next).message() : (zeroOf(next.type) as ScalarValue);
      const smallest: Part = [next, writeOne(next, least)];
      const replaces = `${next.name} replaces ${member.name}`;
      yield [`${replaces} in their oneof`, place.message(full(member), full(next))];
      yield [`the smallest ${replaces}`, place.message(full(member), smallest)];
      yield [`${next.name} starts afresh after ${member.name}`, place.message(full(next), full(member), smallest)];
      if (members.length > 2) {
        yield [`${member.name} replaces ${next.name} in their oneof`, place.message(full(next), full(member))];
      }
    }
  }
}

/** The bytes of a singular message field that is given more than once. */
export function* mergeCases(place: Place, field: FieldInfo): Generator<Case> {
  const inner = place.inside(field);
  const copiesOf = (count: number, room: number): Uint8Array[] =>
    Array.from({ length: count }, (_, seed) => inner.message(...inner.parts(seed, room, count)));
  const parts = inner.parts(0, 12);
  const [full, least] = [inner.message(...parts), inner.message()];
  yield ["given twice, and the copies merge", writeEach(field, copiesOf(2, 20))];
  if (equalBytes(full, least)) return;
  const halves = halvesOf(inner, 20);
  if (halves) {
    yield ["two copies with different fields", writeEach(field, halves)];
    yield ["two copies with different fields, the other way round", writeEach(field, halves.toReversed())];
  }
  yield ["a populated copy, then the smallest", writeEach(field, [full, least])];
  yield ["the smallest copy, then a populated one", writeEach(field, [least, full])];
  yield ["three copies", writeEach(field, copiesOf(3, 2))];
  const zeros = zerosOf(inner, parts);
  if (zeros.length > 0) yield ["a populated copy, then zeros", writeEach(field, [full, inner.message(...zeros)])];
}

/** A vector whose two copies differ only this deep, so that each level on the way must merge. */
export function* deepMergeCases(place: Place): Generator<Case> {
  if (place.level < 2 || !place.merges) return;
  const copies = halvesOf(place) ?? [place.message(...place.parts(0, 2)), place.message()];
  yield [`${place.path}: merged through ${place.level} levels`, join(...copies.map((copy) => place.wrap(copy)))];
}
