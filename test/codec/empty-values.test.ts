import { expect, test } from "vitest";
import { field, map, optional, repeated } from "../../src/codec/declare.ts";
import { message } from "../../src/codec/message.ts";
import { emptyValueOf, filledFieldsOf } from "../../src/codec/reflect.ts";

test("decoding fills exactly the fields that have an empty value, and with that value", () => {
  const Sample = message("Sample", {
    id: field(1, "int64", { decodeAs: "string" }),
    note: optional(2, "string"),
    tags: repeated(3, "string"),
    counts: map(4, "string", "int32"),
  });
  const empty = { id: "0", tags: [], counts: new Map() };
  expect(Sample.fields.map(emptyValueOf)).toEqual(["0", undefined, [], new Map()]);
  expect(filledFieldsOf(Sample.fields).map(({ key }) => key)).toEqual(Object.keys(empty));
  expect(Sample.decode(new Uint8Array(0))).toStrictEqual(empty);
});
