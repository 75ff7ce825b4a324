import { parseProto, SchemaError } from "barewire/schema";
import { expect, test } from "vitest";
import { FAULTY, filesOf } from "./faulty-files.ts";

test.each(FAULTY)("%s: %s", (header, marked, problem) => {
  const files = filesOf(header, marked);
  const place = { file: "a.proto", line: 2, column: marked.indexOf("^") + 1 };
  const message = expect.stringContaining(problem);
  expect(() => parseProto(files)).toThrow(expect.objectContaining({ constructor: SchemaError, ...place, message }));
});

test("a message starts with the place, as compilers print it", () => {
  expect(() => parseProto("\ufeffmessage M {\r\n  optional Nope a = 1;\r\n}")).toThrow(
    /^schema\.proto:2:12: there is no type "Nope"/,
  );
});

test.each([undefined, new Uint8Array(1), [], { "a.proto": 1 }])("%s is no schema", (source) => {
  expect(() => parseProto(source)).toThrow(SchemaError);
});

test("a short name must be unique, and an unknown one lists the near ones", () => {
  const schema = parseProto({ a: "package a.v1; message Order {} message Only {}", b: "package b; message Order {}" });
  expect(schema.message("Only").name).toBe("a.v1.Only");
  expect(schema.message("v1.Order")).toBe(schema.message(".a.v1.Order"));
  expect(() => schema.message("Order")).toThrow('"Order" could be a.v1.Order, b.Order');
  expect(() => schema.message("Ordr")).toThrow("near it: a.v1.Order, b.Order");
  expect(() => schema.service("S")).toThrow('there is no service "S"; there are none');
});
