// Whatever comes in ends in a result or in our own error, in time that grows with its size.

import { WireError } from "barewire";
import { fromJson, fromText, loadDescriptorSet, parseProto, SchemaError, toJson, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectLinearTime } from "../helpers/linear-time.ts";
import { descriptorSet } from "../helpers/protoc.ts";
import { own } from "../helpers/protos.ts";

const schema = parseProto(own);
const [Order, Tree] = ["Order", "Tree"].map((name) => schema.message(name));
const times = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join("\n");

const PIECES = [
  ..."{}[]<>()\"'\\/*#:;,.-=0 \n\0",
  "",
  "",
  "1e999",
  "0x",
  "null",
  "max",
  "map",
  "group",
  "option",
  "\ud800",
  "__proto__",
];
const changed = (text) =>
  fc
    .array(
      fc.tuple(fc.nat(text.length), fc.oneof(fc.nat(8), fc.nat(8), fc.nat(text.length)), fc.constantFrom(...PIECES)),
      { minLength: 1, maxLength: 2 },
    )
    .map((edits) => edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), text));

/** Runs the property, and checks that both outcomes came up. */
function survives(inputs, use, errors = [SchemaError]) {
  const outcomes = new Set();
  const property = fc.property(inputs, (input) => {
    try {
      use(input);
      outcomes.add("taken");
    } catch (error) {
      if (!errors.includes(error.constructor)) throw error;
      outcomes.add("refused");
    }
  });
  fc.assert(property, { numRuns: 1000 });
  expect(outcomes.size).toBe(2);
}

function useAll(schema) {
  for (const name of schema.list("messages")) toText(schema.message(name), {});
  return [schema.toProto(), schema.toTypeScript(), schema.toDescriptorSet()];
}

test.each(["legacy.proto", "scopes.proto", "modern.proto"])("changed and cut %s", (name) => {
  survives(changed(own[name]), (text) => {
    const schema = parseProto({ [name]: text }, { readImport: (other) => own[other] });
    expect(schema.toProto(name) + schema.toTypeScript([name])).not.toBe("");
  });
});

test.each([false, true])("changed descriptors, lenient: %s", (lenient) => {
  const set = descriptorSet({
    "a.proto": own["legacy.proto"].replace(/^.*(import|\((file_note|rule|route)\)|google\.|corner\.base).*$/gm, ""),
  });
  const damaged = fc
    .tuple(fc.nat(set.length - 1), fc.nat(127))
    .map(([at, byte]) => Uint8Array.from(set).fill(byte, at, at + 1));
  survives(
    damaged,
    (bytes) => useAll(loadDescriptorSet(bytes, { lenient })),
    lenient ? [SchemaError, WireError] : [SchemaError],
  );
});

const json = `{"items":[{"inner":{"outer":{"top":-1}}}],"state":"valueOf","values":{"true":{"a":[1.5,null,"é"]}},"id":"12",
  "other":{"@type":"a/google.protobuf.Duration","value":"1.5s"},"placedAt":"2025-01-01T00:00:00Z","old":{"id":1,"packed":[1]}}`;

test("changed and cut JSON", () => survives(changed(json), (text) => Order.encode(fromJson(Order, text))));

test("changed and cut text format", () => {
  const sample = `${toText(Order, { ...fromJson(Order, json), payment: undefined })} other { [a/corner.base.Base] { n: 1 } }`;
  survives(changed(sample), (text) => Order.encode(fromText(Order, text)));
});

test("nesting at the limit works throughout", () => {
  const value = fromJson(Tree, `${'{"twin":'.repeat(100)}{}${"}".repeat(100)}`);
  expect(toJson(Tree, fromText(Tree, toText(Tree, value)))).toHaveLength(902);
  const deep = parseProto(`${"message A {".repeat(100)}optional int32 a = 1 [deprecated = true];${"}".repeat(100)}`);
  expect(useAll(loadDescriptorSet(deep.toDescriptorSet()))).toEqual(useAll(deep));
});

test("long chains of imports and of types need no stack", () => {
  const file = (index) => `import "${index + 1}"; message M${index} { optional M${index + 1} next = 1; }`;
  const files = Object.fromEntries(Array.from({ length: 12_000 }, (_, index) => [`${index}`, file(index)]));
  expect(parseProto({ ...files, 12000: "message M12000 {}" }).toTypeScript(["0"])).toContain(
    "next: /* @__PURE__ */ field(1, M12000)",
  );
  expect(() => parseProto({ ...files, 12000: 'import "0";' })).toThrow("circle: 0 -> 1 -> 2 -> 3 -> 4 -> ... ->");
});

test.each([
  ["messages", (count) => times(count, (n) => `message M${n} { optional M${n >> 1} a = 1 [deprecated = true]; }`)],
  [
    "fields and ranges",
    (count) =>
      `message M { ${times(count, (n) => `optional int32 f${n} = ${2 * n + 2e4}; reserved ${2 * n + 20_001};`)} }`,
  ],
  [
    "enum defaults",
    (count) =>
      `enum E { ${times(count, (n) => `V${n} = ${n};`)} } ${times(count, (n) => `message M${n} { optional E e = 1 [default = V${n}]; }`)}`,
  ],
  [
    "extensions",
    (count) =>
      `message M { extensions 1 to max; } ${times(count, (n) => `extend M { optional M e${n} = ${n + 2e4}; }`)}`,
  ],
  [
    "comments and strings",
    (count) => `${"/* * / */ // a\n".repeat(count * 10)} option (a) = "${"\\n".repeat(count * 100)}";`,
  ],
])("parsing %s takes linear time", (_, make) => expectLinearTime(parseProto, make, 24_000));
