import { toHex } from "barewire";
import { loadDescriptorSet, parseProto } from "barewire/schema";
import { expect, test, vi } from "vitest";

const P3 = 'syntax = "proto3";';
const ANNOTATED = `${P3} import "google/api/annotations.proto"; import public "validate/validate.proto";
option (file_rule) = true;
message Get { option (resource) = { type: "a" }; string id = 1 [(validate.rules).string.min_len = 1]; }
service Shop { rpc Find(Get) returns (Get) { option (google.api.http) = { get: "/v1/{id}" }; } }`;

const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

test("an import that only options use may be missing, if the caller says so", () => {
  expect(() => parseProto(ANNOTATED)).toThrow(failure("missing-import", "annotations.proto"));
  const onMissingImport = vi.fn();
  const schema = parseProto(ANNOTATED, { onMissingImport });
  expect(toHex(schema.method("Find").request.encode({ id: "a" }))).toBe("0a0161");
  expect(onMissingImport.mock.calls).toEqual([
    ["google/api/annotations.proto", failure("missing-import", "schema.proto:1:27: the import")],
    ["validate/validate.proto", failure("missing-import", "was not found")],
  ]);
  expect(schema.toProto()).toContain("option (google.api.http)");
});

test("so may one in a descriptor set", () => {
  const onMissingImport = vi.fn();
  const set = parseProto(ANNOTATED, { onMissingImport() {} }).toDescriptorSet();
  expect(() => loadDescriptorSet(set)).toThrow(failure("missing-import", "--include_imports"));
  expect(loadDescriptorSet(set, { onMissingImport }).list("services")).toEqual(["Shop"]);
  expect(onMissingImport).toHaveBeenCalledTimes(2);
});

test.each([
  ["a field", 'import "m.proto"; message A { optional M m = 1; }'],
  ["a map", 'import "m.proto"; message A { map<string, M> m = 1; }'],
  ["a method", 'import weak "m.proto"; message A {} service S { rpc R(A) returns (M); }'],
  ["an extension", 'import "m.proto"; extend M { optional int32 a = 1; }'],
  ["a field, through a public import", 'import "passes.proto"; message A { optional M m = 1; }'],
])("a missing type in %s is an error that names the type and the import", (_, text) => {
  const onMissingImport = vi.fn();
  const files = { "a.proto": text, "passes.proto": 'import public "m.proto";' };
  expect(() => parseProto(files, { onMissingImport })).toThrow(
    failure("missing-import", 'there is no type "M", and the import "m.proto" was not found'),
  );
  expect(onMissingImport).not.toHaveBeenCalled();
});

test("the error names each import that may hold the type, and no other", () => {
  const options = { onMissingImport() {} };
  const user = "message A { optional M m = 1; }";
  expect(() => parseProto(`import "x.proto"; import "y.proto"; ${user}`, options)).toThrow(
    'the imports "x.proto", "y.proto" were not found',
  );
  expect(() => parseProto({ "a.proto": `import "b.proto"; ${user}`, "b.proto": 'import "x.proto";' }, options)).toThrow(
    failure("unknown-symbol", 'there is no type "M"'),
  );
});

test.each([
  ["shop.proto"],
  ["/srv/my protos/shop.proto"],
  ["C:\\protos\\shop.proto"],
  ["./protos"],
  [["a.proto", "b.proto"]],
  [new URL("file:///shop.proto")],
])("parseProto(%j) points to loadProto", (source) => {
  expect(() => parseProto(source)).toThrow(failure("invalid-proto", 'use loadProto from "barewire/node"'));
});

test.each(["// shop.proto", "/**/", "message A {} // shop.proto", "; // a.proto"])("%j is no path", (text) => {
  expect(parseProto(text).list("files")).toEqual(["schema.proto"]);
});
