import { fromJson, fromText, parseProto, toJson, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { comparable, descriptorSet } from "../helpers/protoc.ts";
import { randomSchema, randomSchemaWithValues } from "../helpers/random-schema.ts";

test("protoc accepts random schemas, and makes the same descriptors of them", () => {
  const files = Object.fromEntries(
    fc
      .sample(randomSchema(), 300)
      .map(({ text }, index) => [`${index}.proto`, text.replace("package random;", `package random${index};`)]),
  );
  expect(comparable(parseProto(files).toDescriptorSet())).toEqual(comparable(descriptorSet(files)));
});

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
