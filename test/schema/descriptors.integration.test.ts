import { loadDescriptorSet, parseProto } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { comparable, descriptorSet, protoc, shipped } from "../helpers/protoc.ts";
import { FileSet, own } from "../helpers/protos.ts";

describe.each([
  ["the files of protoc and the conformance suite", shipped, 27],
  ["corner cases", own, 5],
])("%s", (_, files, count) => {
  const names = Object.keys(files);
  const theirs = descriptorSet(files);
  const expected = comparable(theirs);
  const schema = parseProto(files);
  const printed = (schema) => Object.fromEntries(names.map((name) => [name, schema.toProto(name)]));

  test("give protoc's descriptors", () => {
    const ours = comparable(schema.toDescriptorSet());
    expect(names).toHaveLength(count);
    for (const name of names) expect(ours[name], name).toBe(expected[name]);
  });

  test("load from protoc's set, and give its bytes back", () => {
    expect(Buffer.from(loadDescriptorSet(theirs).toDescriptorSet()).equals(theirs)).toBe(true);
  });

  test("print as text that protoc reads the same, custom options included", () => {
    // The message of a group or a map is printed with its field, which may move it among the others.
    const sort = (types) =>
      types
        .map((type) => ({ ...type, nestedType: sort(type.nestedType) }))
        .sort((a, b) => a.name.localeCompare(b.name));
    const sorted = (set) => FileSet.decode(set).file.map((file) => ({ ...file, messageType: sort(file.messageType) }));
    expect(sorted(descriptorSet(printed(schema)))).toEqual(sorted(theirs));
  });

  test("print the same once they are read again", () => {
    expect(printed(parseProto(printed(schema)))).toEqual(printed(schema));
  });
});

test("protoc interprets the custom options that our set leaves uninterpreted", () => {
  const { out, stderr } = protoc({ set: parseProto(own).toDescriptorSet() }, [
    "--descriptor_set_in=set",
    "-oout",
    "legacy.proto",
  ]);
  expect(FileSet.decode(out), stderr).toEqual(FileSet.decode(protoc(own, ["-oout", "legacy.proto"]).out));
});

describe("the built-in files", () => {
  const importing = (bases) => ({ "a.proto": bases.map((base) => `import "google/protobuf/${base}.proto";`).join("") });

  test("of the well-known types equal protoc's byte for byte", () => {
    const files = importing(
      "any api duration empty field_mask source_context struct timestamp type wrappers".split(" "),
    );
    expect(Buffer.from(parseProto(files).toDescriptorSet()).equals(descriptorSet(files))).toBe(true);
  });

  test("of descriptors and features have protoc's fields and enums", () => {
    const files = importing(["descriptor", "cpp_features", "java_features", "go_features"]);
    const tables = (schema) => ({
      messages: Object.fromEntries(
        schema
          .list("messages")
          .map((name) => [
            name,
            schema.message(name).fields.map((field) => ({ ...field, type: field.type.name ?? field.type })),
          ]),
      ),
      enums: Object.fromEntries(schema.list("enums").map((name) => [name, schema.enumeration(name)])),
    });
    expect(tables(parseProto(files))).toEqual(tables(loadDescriptorSet(descriptorSet(files))));
  });
});

test("a byte-order mark and CRLF change nothing", () => {
  const saved = Object.fromEntries(
    Object.entries(own).map(([name, text]) => [name, `\ufeff${text.replaceAll("\n", "\r\n")}`]),
  );
  expect(parseProto(saved).toDescriptorSet()).toEqual(parseProto(own).toDescriptorSet());
});

test("one symbol prints by itself, with the custom options of a loaded set", () => {
  const schema = loadDescriptorSet(descriptorSet(own));
  expect(schema.toProto("Calls/Both")).toBe(`rpc Both(stream Outer) returns (stream Outer) {
  option idempotency_level = IDEMPOTENT;
  option (corner.legacy.route) = { get: "/x" };
}
`);
  expect(schema.toProto("Order.Item")).toBe(
    "message Item {\n  Item inner = 1;\n  v1.Item outer = 2;\n  v1.Item absolute = 3;\n}\n",
  );
  expect(schema.toProto("Order.values")).toBe("map<bool, google.protobuf.Value> values = 9;\n");
  expect(schema.toProto("Outer.nested")).toBe("extend Outer {\n  repeated sint32 nested = 100;\n}\n");
  expect(() => schema.toProto("Oder")).toThrow('there is no symbol "Oder"; near it: corner.scopes.v1.Order');
});

describe("descriptors as reflection sends them", () => {
  const field = (name, number, typeName, more?) => ({ name, number, typeName, label: 1, type: 11, ...more });
  const pair = {
    name: "Tags",
    options: { mapEntry: true },
    field: [field("key", 1, "", { type: 9 }), field("value", 2, "b.B")],
  };
  const fields = [
    field("b", 1, "b.B"),
    field("tags", 2, "Tags", { label: 3 }),
    field("lost", 3, "gone.Type"),
    field("at", 4, "google.protobuf.Timestamp"),
    field("kind", 5, "gone.Kind", { type: 14 }),
  ];
  const set = FileSet.encode({
    file: [
      {
        name: "a.proto",
        syntax: "proto3",
        dependency: ["annotations.proto"],
        messageType: [{ name: "A", field: fields, nestedType: [pair] }],
      },
      { name: "b.proto", package: "b", messageType: [{ name: "B" }] },
    ],
  });

  test("are refused by default", () => {
    expect(() => loadDescriptorSet(set)).toThrow(
      'a.proto: the import "annotations.proto" was not found; make the set with protoc --include_imports',
    );
  });

  test("link leniently, and fail only on a type that is needed", () => {
    const A = loadDescriptorSet(set, { lenient: true }).message("A");
    const value = { b: {}, tags: new Map([["k", {}]]), at: { seconds: 1n, nanos: 0 }, kind: 3 };
    expect(A.decode(A.encode(value))).toEqual(value);
    expect(() => A.decode(Uint8Array.of(0x1a, 0))).toThrow("the type gone.Type is needed");
  });
});

test.each([
  [new Uint8Array(0), "it holds no files"],
  [new TextEncoder().encode('syntax = "proto3";'), "this is not a descriptor set"],
  [FileSet.encode({ file: [{ name: "a", messageType: [{ name: 'A"); evil("' }] }] }), "is not a valid name"],
])("bad set %# is refused, even leniently", (bytes, problem) => {
  expect(() => loadDescriptorSet(bytes, { lenient: true })).toThrow(problem);
});
