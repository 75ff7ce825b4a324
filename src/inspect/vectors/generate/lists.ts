// Repeated fields and maps: order, both encodings, and what one item leaves behind for the next.
import { concatBytes } from "../../../bytes/view.ts";
import { acceptsRun, isCodec, isEnumeration, wireTypeOfField, zeroOf } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import type { ScalarValue } from "../../../wire/scalar-types.ts";
import { VARINT } from "../../../wire/tag.ts";
import { boundariesOf, unnamedNumberOf, widthsOf } from "./boundaries.ts";
import { entryOf } from "./limits.ts";
import { halvesOf } from "./messages.ts";
import type { Case, Place } from "./place.ts";
import { spellingsOf, valuesOf } from "./scalars.ts";
import { contentOf, join, tagOf, writeEach, writeEntry, writeLength, writeOne, writeRun } from "./write.ts";

export function* repeatedCases(place: Place, field: FieldInfo): Generator<Case> {
  for (const [name, values] of sequencesOf(place, field)) yield [name, place.write(field, ...values)];
  const { maxItems } = place.limitsOf(field);
  const boundaries = valuesOf(place, field).map(([, value]) => value);
  for (let start = 0; start < boundaries.length; start += maxItems) {
    const values = place.samples.fillUp(place.type, field, boundaries.slice(start, start + maxItems));
    const part = start > 0 ? `, part ${start / maxItems + 1}` : "";
    if (acceptsRun(field)) yield [`packed${part}`, writeRun(field, values)];
    yield [`${acceptsRun(field) ? "unpacked" : "boundary values"}${part}`, writeEach(field, values)];
  }
  if (!acceptsRun(field)) return;

  const [a, b, c, ...rest] = place.samples.fillUp(
    place.type,
    field,
    [1, 2, 3].map((seed) => place.value(field, seed)),
  );
  yield ["an empty packed run", writeRun(field, [])];
  yield ["an empty packed run after an item", join(place.write(field, a), writeRun(field, []))];
  if (b === undefined) return;
  yield [
    "two packed runs",
    join(writeRun(field, [a]), writeRun(field, [b, ...(c === undefined || maxItems < 3 ? [] : [c]), ...rest])),
  ];
  yield ["unpacked, then packed", join(writeOne(field, a), writeRun(field, [b]))];
  if (c === undefined) return;
  yield ["packed and unpacked in turn", join(writeRun(field, [a]), writeOne(field, b), writeRun(field, [c, ...rest]))];
  if (isEnumeration(field.type) && field.type.closed) {
    const values = [a, unnamedNumberOf(field.type), b];
    yield ["a number with no name in a packed run is an unknown field", writeRun(field, values)];
    yield ["a number with no name among unpacked items is an unknown field", writeEach(field, values)];
  }
}

/** Values in a row, for the items of a list or the entries of a map. */
function* sequencesOf(place: Place, field: FieldInfo): Generator<[name: string, values: ScalarValue[]]> {
  const { maxItems } = place.limitsOf(field);
  if (maxItems < 2) return;
  const count = Math.min(maxItems, field.keyType === "bool" ? 2 : 3);
  const [first, ...others] = [4, 5, 6].slice(0, count).map((seed) => place.value(field, seed, 12));
  yield ["several items", [first, ...others]];
  yield ["two equal items", [first, first]];
  const inner = isCodec(field.type) ? place.inside(field) : undefined;
  const least = inner ? inner.message() : (zeroOf(field.type) as ScalarValue);
  yield ["a populated item, then the smallest", [first, least]];
  yield ["the smallest item, then a populated one", [least, first]];
  const halves = inner && halvesOf(inner);
  if (halves) yield ["two items with different fields", halves];
}

export function* mapCases(place: Place, field: FieldInfo): Generator<Case> {
  const { type, samples } = place;
  const entry = entryOf(type, field);
  const [keyField, valueField] = entry.fields;
  const { maxLength, bits } = samples.limits.of(entry, keyField);
  for (const [name, values] of sequencesOf(place, field)) yield [name, place.write(field, ...values)];

  const keyType = field.keyType as "string";
  const allowed = ([, key]: [string, ScalarValue]): boolean => samples.allows(entry, keyField, key);
  const basic = boundariesOf(keyType);
  if (keyType === "string") {
    const length = maxLength <= 1024 ? maxLength : 128;
    basic.push([`${length} bytes long`, contentOf(keyType, length)], ["__proto__", "__proto__"]);
  }
  const keys = basic.filter(allowed);
  const entries = [...keys, ...widthsOf(keyType, bits).filter(allowed)].map(([, key], index) =>
    writeEntry(type, field, key, place.value(field, index, 0)),
  );
  for (const [index, [name]] of keys.entries()) yield [`the key is ${name}`, entries[index]];
  const { maxItems } = place.limitsOf(field);
  for (let start = 0; start < entries.length; start += maxItems) {
    const name = start === 0 && maxItems > 1 ? "several entries" : `boundary keys, part ${start / maxItems + 1}`;
    yield [name, concatBytes(entries.slice(start, start + maxItems))];
  }

  const [key, otherKey] = [0, 1].map((seed) => writeOne(keyField, samples.key(type, field, seed)));
  const [value, otherValue] = [7, 8].map((seed) => writeOne(valueField, place.value(field, seed, 6)));
  const whole = writeLength(field, key, value);
  if (wireTypeOfField(keyField) === VARINT) {
    for (const [name, varint] of spellingsOf(keyField, samples.key(type, field, 0), bits)) {
      yield [`in a key, ${name}`, writeLength(field, tagOf(keyField), varint, value)];
    }
  }
  if (wireTypeOfField(valueField) === VARINT) {
    for (const [name, varint] of spellingsOf(valueField, place.value(field, 0), place.limitsOf(field).bits)) {
      yield [`in an entry's value, ${name}`, writeLength(field, key, tagOf(valueField), varint)];
    }
  }
  yield ["an entry with no key", writeLength(field, value)];
  yield ["an entry with no key after a whole one", join(whole, writeLength(field, otherValue))];
  yield ["an entry with its value first", writeLength(field, value, key)];
  yield ["an entry with two keys, and the last counts", writeLength(field, otherKey, value, key)];
  yield ["an entry with two values", writeLength(field, key, value, otherValue)];
  yield ["an unknown field in an entry", writeLength(field, key, writeLength({ number: 3 }, otherKey), value)];
  yield ["a key given twice, and the last counts", join(whole, writeLength(field, key, otherValue))];
  yield [
    "a key given twice, around another",
    join(whole, writeLength(field, otherKey, value), writeLength(field, key, otherValue)),
  ];
  const least = isCodec(field.type) ? place.inside(field).message() : (zeroOf(field.type) as ScalarValue);
  yield [
    "a key given twice, and the smallest value replaces the first",
    join(whole, writeLength(field, key, writeOne(valueField, least))),
  ];
  if (place.limitsOf(field).isFixedLength || (least instanceof Uint8Array && least.length > 0)) return;
  yield ["an entry with no value", writeLength(field, key)];
  yield ["an entry with no value after a whole one", join(whole, writeLength(field, otherKey))];
  yield ["an empty entry", writeLength(field)];
}
