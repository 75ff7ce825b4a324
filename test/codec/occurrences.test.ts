// The tools work out on the bytes what `decode` does with each field. Here `decode` itself says what is right.
import { enumeration, field, fromHex, map, message, messageSet, oneof, optional, repeated, toHex } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  entryPartsOf,
  innerTypeOf,
  itemsIn,
  occurrencesIn,
  payloadOf,
  placeOf,
  scalarIn,
  unknownIn,
  Winners,
} from "../../src/codec/occurrences.ts";
import { emptyValueOf, setField } from "../../src/codec/reflect.ts";

const Closed = enumeration("Closed", { ZERO: 0, ONE: 1 }, { closed: true });
const Point = message("Point", { x: field(1, "int32"), y: field(2, "int32") });
const Everything = message("Everything", {
  number: field(1, "int32"),
  closed: optional(2, Closed),
  point: field(3, Point),
  choice: oneof({ text: field(4, "string"), spot: field(5, Point) }),
  numbers: repeated(6, enumeration("Open", { ZERO: 0 })),
  closeds: repeated(7, Closed),
  texts: repeated(8, "string"),
  closedByName: map(9, "string", Closed),
  pointById: map(10, "int32", Point),
});
const Bag = messageSet("Bag", { point: field(100, Point) });

// biome-ignore format: a row for each field
const PIECES = [
  "0801", "0802", "0a00", "0d01000000",
  "1001", "1007",
  "1a020801", "1a021002",
  "220161", "2a020801", "2a021002",
  "3005", "32020607",
  "3801", "3807", "3a03010700",
  "420161", "4200",
  "4a050a01611001", "4a050a01611007", "4a070a016110071000", "4a00", "4a020801",
  "5206080112020801", "520a08011202080112021002", "52020802",
  "7801",
];
const ITEMS = ["0b10641a0208010c", "0b1a02100210640c", "0b10651a000c", "0801"];

const occurrencesOf = (type, copies) => [...occurrencesIn(copies, type, 100)];

/** Decodes the copies of a message with nothing but the functions under test. */
function rebuild(type, copies) {
  const all = occurrencesOf(type, copies);
  const winners = new Winners(all);
  const value = {};
  const decode = (info, parts) => (info.type.fields ? rebuild(info.type, parts) : scalarIn(parts[0], info));
  for (const info of type.fields) {
    const own = all.filter((occurrence) => occurrence.field === info);
    const won = winners.at(placeOf(info));
    if (info.label === "repeated") {
      value[info.key] = itemsIn(own, info).map((item) => decode(info, [item]));
    } else if (info.label === "map") {
      const kept = own.filter((entry) => !winners.isOverridden(entry));
      const entries = kept.map((entry) => entryPartsOf(entry, innerTypeOf(type, info), 100));
      value[info.key] = new Map(entries.map((entry) => [entry.key, decode(info, entry.value)]));
    } else if (won[0]?.field === info) {
      setField(value, info, decode(info, won));
    } else if (!info.oneof) {
      value[info.key] = emptyValueOf(info);
    }
  }
  const unknown = unknownIn(all).map(({ bytes, start, end }) => toHex(bytes.subarray(start, end)));
  return unknown.length > 0 ? { ...value, $unknown: unknown.join("") } : value;
}

test.each([
  [Everything, PIECES],
  [Bag, ITEMS],
])("the occurrences of $name make the value that decode gives", (type, pieces) => {
  const expectAgreement = (list) => {
    const bytes = fromHex(list.join(""));
    const decoded = type.decode(bytes);
    expect(rebuild(type, [payloadOf(bytes)])).toEqual({ ...decoded, $unknown: decoded.$unknown?.map(toHex).join("") });
  };
  expectAgreement(pieces);
  fc.assert(fc.property(fc.array(fc.constantFrom(...pieces)), expectAgreement));
});

test("only a message and a map have fields inside them", () => {
  const innerNames = Everything.fields.flatMap((info) => innerTypeOf(Everything, info)?.name ?? []);
  expect(innerNames).toEqual(["Point", "Point", "Everything.closedByName", "Everything.pointById"]);
});

test("a later value overrides an earlier one, but copies of a message, items and unknown fields are all kept", () => {
  const all = occurrencesOf(Everything, [payloadOf(fromHex("0801 1a00 3005 7801 0802 1a00 3005 7801"))]);
  const winners = new Winners(all);
  expect(all.filter((occurrence) => winners.isOverridden(occurrence))).toEqual([all[0]]);
});
