import { parseProto } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { comparable, descriptorSet } from "../helpers/protoc.ts";
import { randomSchema } from "../helpers/random-schema.ts";

test("protoc accepts random schemas, and makes the same descriptors of them", () => {
  const files = Object.fromEntries(
    fc
      .sample(randomSchema(), 300)
      .map(({ text }, index) => [`${index}.proto`, text.replace("package random;", `package random${index};`)]),
  );
  expect(comparable(parseProto(files).toDescriptorSet())).toEqual(comparable(descriptorSet(files)));
});
