// Files at the edge of each rule. Both protoc and the parser must give the verdict of the list.
import { parseProto, SchemaError } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protoc } from "../helpers/protoc.ts";

const others = {
  "b.proto": "package p; message B {}",
  "c.proto": "package p; message C { extensions 5; } enum Closed { A = 0; }",
  "lite.proto": "option optimize_for = LITE_RUNTIME;",
};

function fileOf(version, body) {
  return { "a.proto": `${version < 2023 ? `syntax = "proto${version}";` : `edition = "${version}";`} ${body}` };
}

const parse = (file) => parseProto(file, { readImport: (name) => others[name] });
const protocAccepts = (file) => protoc({ ...file, ...others }, ["-oout", "a.proto"]).ok;

// biome-ignore format: a row for each case
test.each([
  [2, 'message M { optional int32 a = 1 [json_name="x"]; optional int32 b = 2 [json_name="x"]; }'],
  [3, 'message M { int32 a_b = 1 [json_name="x"]; int32 aB = 2 [json_name="y"]; }'],
  [2, 'message M { optional int32 a = 1 [json_name="[x]"]; }'],
  [2, "message M { optional int32 a = 1 [json_name=\"a\\0b\"]; }"],
  [3, "message M { map<int32,int32> a = 1; AEntry b = 2; }"],
  [3, "message M { map<int32,int32> a = 1; repeated AEntry b = 2; }"],
  [3, "message M { map<int32,int32> a = 1; } message N { repeated M.AEntry a = 2; }"],
  [3, "message M { map<int32,int32> a = 1; map<int32,AEntry> b = 2; }"],
  [3, "message M { option message_set_wire_format = true; }"],
  [2, "message M { option message_set_wire_format = true; extensions 4 to max; } extend M { optional group A = 5 {} }"],
  [2, "message M { extensions 1 to 536870912; }"],
  [2, "message M { extensions 536870912 to max; }"],
  [2, "message M { reserved 536870912 to max; }"],
  [2, 'message M { reserved "a", "a"; }'],
  [2, 'enum E { A = 0; reserved "b", "b"; }'],
  [2, "enum E { option allow_alias = true; A = 0; }"],
  [2, "enum E { option allow_alias = false; A = 0; }"],
  [3, "enum Foo { FOO_A = 0; A = 1; }"],
  [2, "enum Foo { FOO_A = 0; A = 1; }"],
  [2023, "enum Foo { FOO_A = 0; a = 1; }"],
  [2023, "enum Foo { option features.json_format = LEGACY_BEST_EFFORT; FOO_A = 0; a = 1; }"],
  [3, "enum Foo { option deprecated_legacy_json_field_conflicts = true; FOO_A = 0; A = 1; }"],
  [3, "enum Foo { A_B = 0; A__B = 1; }"],
  [3, "enum Foo { FOO = 0; FOO_FOO = 1; }"],
  [2024, "option features.enforce_naming_style = STYLE_LEGACY; message export {} message M { export a = 1; }"],
  [2, "message M { extensions 1 to 5; } extend M { }"],
  [2, "message M { extensions 1 to 5; } extend M { ; optional int32 a = 1; }"],
  [2, "message M { extensions 1 to 5; } extend M { optional int32 a = 1;; }"],
  [2, "message M { oneof o { ; int32 a = 1; } }"],
  [2, "message M { oneof o { int32 a = 1;; } }"],
  [2, "message M { oneof o { group G = 1 {}; } }"],
  [3, 'import "c.proto"; extend p.C { int32 a = 5; }'],
  [3, 'import "google/protobuf/descriptor.proto"; import "c.proto"; extend google.protobuf.FieldOptions { p.Closed a = 5000; }'],
  [3, 'import "google/protobuf/descriptor.proto"; extend google.protobuf.FeatureSet { int32 a = 9996; }'],
  [2, "message M { optional int32 a = 1 [lazy=true]; }"],
  [2, "message M { optional int32 a = 1 [unverified_lazy=true]; }"],
  [2, "message M { optional group A = 1 [lazy=true] {} }"],
  [2, "message M { optional int32 a = 1 [jstype=JS_STRING]; }"],
  [2, "message M { optional string a = 1 [ctype=1]; }"],
  [2, "option optimize_for = 1;"],
  [2, 'option optimize_for = LITE_RUNTIME; import "c.proto"; extend p.C { optional int32 a = 5; }'],
  [2, 'import "lite.proto";'],
  [2, "message M { optional float a = 1 [default=1f]; }"],
  [2, "message M { optional float a = 1 [default=1.5f]; }"],
  [2, "message M { optional float a = 1 [default=infinity]; }"],
  [2, "message M { optional float a = 1 [default=INF]; }"],
  [2, "message M { optional double a = 1 [default=0xffffffffffffffffff]; }"],
  [2024, 'import weak "c.proto";'],
  [2024, 'import option "c.proto"; import "b.proto";'],
  [2024, 'import option "c.proto"; import option "c.proto";'],
  [2024, 'import "c.proto"; import option "c.proto";'],
  [3, "message int32 {} service S { rpc A(int32) returns (int32); }"],
  [3, "message group {} service S { rpc A(group) returns (group); }"],
  [2, "message int32 { extensions 1; } extend int32 { optional int32 a = 1; }"],
  [3, "message M {} service S { rpc A(M) returns (A); } message A {}"],
  [3, "message M {} service S { rpc M(M) returns (M); }"],
  [2, "message M { extensions 1; } message N { optional int32 M = 1; extend M { optional int32 a = 1; } }"],
  [2023, "message M { int32 a = 1 [features.enum_type=OPEN]; }"],
  [2023, "message M { option features.field_presence = IMPLICIT; int32 a = 1; }"],
  [2023, "message M { option features.enum_type = CLOSED; }"],
  [2023, "message M { oneof o { option features.message_encoding = DELIMITED; M a = 1; } }"],
  [2023, "option features.field_presence = LEGACY_REQUIRED;"],
  [2023, "option features.field_presence = FIELD_PRESENCE_UNKNOWN;"],
  [2023, "message M { repeated int32 a = 1 [features.field_presence=EXPLICIT]; }"],
  [2023, "message M { oneof o { int32 a = 1 [features.field_presence=EXPLICIT]; } }"],
  [2023, "message M { M a = 1 [features.field_presence=IMPLICIT]; }"],
  [2023, "message M { extensions 1; } extend M { int32 a = 1 [features.field_presence=EXPLICIT]; }"],
  [2023, "message M { extensions 1; } extend M { int32 a = 1 [features.field_presence=LEGACY_REQUIRED]; }"],
  [2023, "message M { int32 a = 1 [features.repeated_field_encoding=EXPANDED]; }"],
  [2023, "message M { repeated string a = 1 [features.repeated_field_encoding=PACKED]; }"],
  [2023, "message M { int32 a = 1 [features.utf8_validation=NONE]; }"],
  [2023, "message M { map<int32,int32> a = 1 [features.utf8_validation=NONE]; }"],
  [2023, "message M { int32 a = 1 [features.message_encoding=DELIMITED]; }"],
  [2023, "message M { map<int32,M> a = 1 [features.message_encoding=DELIMITED]; }"],
  [2023, "message M { map<int32,M> a = 1 [features.message_encoding=LENGTH_PREFIXED]; }"],
  [2023, "option features.enforce_naming_style = STYLE2024;"],
  [2023, "option features.default_symbol_visibility = STRICT;"],
  [2024, "option features.enforce_proto_limits = PROTO_LIMITS2026;"],
  [2023, "option features = < field_presence: IMPLICIT >;"],
  [2023, "option java_string_check_utf8 = true;"],
  [2024, "option java_multiple_files = true;"],
  [2024, "message M { string a = 1 [ctype=CORD]; }"],
])("%s refuses %s", (version, body) => {
  const file = fileOf(version, body);
  expect(() => parse(file)).toThrow(expect.objectContaining({ constructor: SchemaError, file: "a.proto", line: 1 }));
  expect(protocAccepts(file)).toBe(false);
});

// biome-ignore format: a row for each case
test.each([
  [2, 'message M { optional int32 a = 1 [json_name="b"]; optional int32 b = 2; }'],
  [2, 'message M { optional int32 a = 1 [json_name="b"]; optional int32 b = 2 [json_name="b"]; }'],
  [2, 'message M { optional int32 a = 1 [json_name="b"]; optional int32 b = 2 [json_name="c"]; }'],
  [3, 'message M { int32 a = 1 [json_name="b"]; int32 b = 2 [json_name="c"]; }'],
  [3, "message M { option deprecated_legacy_json_field_conflicts = true; int32 a_b = 1; int32 aB = 2; }"],
  [3, 'message M { option deprecated_legacy_json_field_conflicts = true; int32 a = 1 [json_name="x"]; int32 b = 2 [json_name="x"]; }'],
  [2, 'message M { option deprecated_legacy_json_field_conflicts = true; optional int32 a = 1 [json_name="[x]"]; }'],
  [2, 'message M { optional int32 a = 1 [json_name="[x"]; }'],
  [2, 'message M { optional int32 a = 1 [json_name=""]; }'],
  [2, 'message M { optional int32 a = 1 [json_name="@type"]; }'],
  [3, "message M { map<int32,int32> a = 1; } service S { rpc A(M.AEntry) returns (M); }"],
  [2023, "message M { option message_set_wire_format = true; extensions 4 to max; }"],
  [2, "message M { option message_set_wire_format = true; }"],
  [2, "message M { option message_set_wire_format = true; extensions 4 to max; } extend M { optional M a = 2000000000; }"],
  [2, "message M { reserved 1 to 536870912; }"],
  [3, "enum Foo { option allow_alias = true; FOO_A = 0; A = 0; }"],
  [2, "enum Foo { option deprecated_legacy_json_field_conflicts = true; FOO_A = 0; A = 1; }"],
  [3, "enum Foo { A_B = 0; AB = 1; }"],
  [3, "message export {} message local {} message M { export message = 1; local enum = 2; }"],
  [2023, "message export {} message local {} message M { export message = 1; local enum = 2; }"],
  [2024, "option features.enforce_naming_style = STYLE_LEGACY; message export {} message M { .export a = 1; }"],
  [2, 'message M { extensions 1 to 5; } extend M { optional int32 a_b = 1 [json_name="aB"]; }'],
  [2023, 'import "c.proto"; option features.field_presence = IMPLICIT; message M { repeated p.Closed a = 1; }'],
  [2023, 'import "c.proto"; option features.field_presence = IMPLICIT; message M { oneof o { p.Closed a = 1; } }'],
  [2, "message M { optional int32 a = 1 [packed=false]; }"],
  [2, "message M { optional float a = 1 [default=-nan]; }"],
  [2, "message M { optional double a = 1 [default=99999999999999999999999]; }"],
  [2, 'import weak "c.proto";'],
  [2024, 'import option "nope.proto";'],
  [2023, "message M { repeated string a = 1 [features.repeated_field_encoding=EXPANDED]; }"],
  [2023, "message M { map<int32,int32> a = 1 [features.repeated_field_encoding=EXPANDED]; }"],
  [2023, "message M { map<int32,string> a = 1 [features.utf8_validation=NONE]; }"],
  [2024, "option features.default_symbol_visibility = STRICT; local message M { export enum N { A = 0; } reserved 1 to max; }"],
])("%s accepts %s", (version, body) => {
  const file = fileOf(version, body);
  expect(parse(file).list("files")).toContain("a.proto");
  expect(protocAccepts(file)).toBe(true);
});

test("a file sees through any graph of public imports, and no further", () => {
  const graphs = fc.array(fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 3 }), { minLength: 2, maxLength: 9 });
  const property = fc.property(graphs, fc.nat(), (graph, pick) => {
    // Each file imports only earlier ones, so there is no circle.
    const imports = graph.map((list, index) => [...new Map(index ? list.map(([to, open]) => [to % index, open]) : [])]);
    const exported = (index) => [index, ...imports[index].flatMap(([to, open]) => (open ? exported(to) : []))];
    const last = graph.length - 1;
    const target = pick % last;
    const files = Object.fromEntries(
      imports.map((list, index) => {
        const lines = list.map(([to, open]) => `import ${open ? "public " : ""}"f${to}";`);
        return [
          `f${index}`,
          `${lines.join("")} message M${index} { ${index === last ? `optional M${target} a = 1;` : ""} }`,
        ];
      }),
    );
    if (imports[last].some(([to]) => exported(to).includes(target))) parseProto(files);
    else expect(() => parseProto(files)).toThrow(`add import "f${target}"`);
  });
  fc.assert(property, { numRuns: 500 });
});
