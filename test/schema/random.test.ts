import { fromJson, fromText, toJson, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";

test("values of random schemas come back from JSON and from text format", () => {
  fc.assert(
    fc.property(randomSchemaWithValues(), ({ type, values: [value] }) => {
      const decoded = type.decode(type.encode(value));
      expect(fromJson(type, toJson(type, value))).toEqual(decoded);
      expect(fromText(type, toText(type, value))).toEqual(decoded);
    }),
    { numRuns: 300 },
  );
});
