import { toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { textByName } from "../../src/grpc/detail-text.ts";
import { DETAIL_TYPES } from "../../src/grpc/details.ts";
import { valuesOf } from "../helpers/random-schema.ts";

/** Field 1 with a wire type that no standard detail has, and field 99 with a message in it. */
const UNKNOWN = Uint8Array.of(0x0d, 1, 2, 3, 4, 0x9a, 6, 2, 8, 1);

/** The same type with no names, as `valuesOf` passes over fields whose types are in a package of Google's. */
function disguised(type) {
  return type.fields ? { fields: type.fields.map((field) => ({ ...field, type: disguised(field.type) })) } : type;
}

function withUnknownFields(value) {
  if (Array.isArray(value)) return value.map(withUnknownFields);
  if (value.constructor !== Object) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, withUnknownFields(item)]);
  return { ...Object.fromEntries(entries), $unknown: [UNKNOWN] };
}

test.each(DETAIL_TYPES)("the text of $name is what toText gives", (type) => {
  const property = fc.property(valuesOf(disguised(type)), (value) => {
    for (const given of [value, withUnknownFields(value)]) {
      const decoded = type.decode(type.encode(given));
      expect(textByName(type, decoded)).toBe(toText(type, decoded));
    }
  });
  fc.assert(property, { numRuns: 30 });
});
