// Custom options that protoc accepts and that it refuses. In a wrong one, ^ marks the place of the error.

export const DECLARED = {
  "o.proto": `syntax = "proto2"; package o;
    import "google/protobuf/descriptor.proto"; import "google/protobuf/any.proto"; import "plain.proto";
    enum Color { RED = 1; BLUE = -2; }
    message Rule {
      optional int32 n = 1; optional Rule next = 2; repeated Rule rules = 3; map<string, bool> flags = 4;
      oneof choice { string word = 5; Rule inner = 6; }
      optional group Part = 7 { optional int32 n = 1; }
      optional google.protobuf.Any any = 8; optional int32 on_file = 9 [targets = TARGET_TYPE_FILE];
      optional double d = 10; optional Bag bag = 11; optional int32 constructor = 12;
      extensions 100 to 200;
    }
    message Needy { required int32 a = 1; required int32 b = 2; }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message Item { extend Bag { optional Item item = 4; } optional int32 n = 1; }
    message Features { optional Color color = 1 [edition_defaults = { edition: EDITION_LEGACY, value: "RED" },
      feature_support.edition_introduced = EDITION_2023, targets = TARGET_TYPE_MESSAGE]; }
    extend Rule { optional Rule more = 100; repeated sint32 extras = 101; }
    extend google.protobuf.MessageOptions {
      optional int32 i = 5001; optional uint64 u = 5002; optional sint64 s = 5003; optional float f = 5004;
      optional double d = 5005; optional bool b = 5006; optional string text = 5007; optional bytes data = 5008;
      optional Color color = 5009; repeated fixed32 list = 5010 [packed = true]; optional Rule rule = 5011;
      repeated Rule rules = 5012; optional group Group = 5013 { optional int32 n = 1; } optional Needy needy = 5014;
      optional Plain plain = 5015; optional int32 kept = 5016 [retention = RETENTION_SOURCE];
      optional int32 later = 5017 [feature_support.edition_introduced = EDITION_2024];
      optional int32 gone = 5018 [feature_support = {
        edition_introduced: EDITION_PROTO2 edition_removed: EDITION_2023 removal_error: "gone" }];
    }
    extend google.protobuf.FeatureSet { optional Features features = 9995; }
    extend google.protobuf.FileOptions { optional int32 file = 5000; }
    extend google.protobuf.FieldOptions { optional int32 field = 5000; }
    extend google.protobuf.OneofOptions { optional int32 oneof = 5000; }
    extend google.protobuf.EnumOptions { optional int32 enum = 5000; }
    extend google.protobuf.EnumValueOptions { optional int32 value = 5000; }
    extend google.protobuf.ServiceOptions { optional int32 service = 5000; }
    extend google.protobuf.MethodOptions { optional int32 method = 5000; }`,
  "plain.proto": 'syntax = "proto3"; package o; message Plain { int32 n = 1; repeated int32 list = 2; }',
};

/** A file whose third line holds the options of its message M. */
export function fileWith(options) {
  const statements = `option ${options.replaceAll("; (", "; option (")};`;
  return `edition = "2023"; package o.use; import "o.proto";\nmessage M {\n${statements}\n}`;
}

const RIGHT = [
  "(i) = -2147483648; (o.u) = 0xffffffffffffffff; (.o.s) = -9223372036854775808; (kept) = 017",
  "(f) = 16777217.0; (d) = -inf; (b) = false; (color) = BLUE",
  "(f) = 1e39; (d) = nan",
  "(f) = inf; (d) = -nan",
  "(f) = 0x10; (d) = -0.0",
  "(f) = -3; (d) = 18446744073709551616",
  "(d) = -0; (i) = -0",
  String.raw`(text) = "é" '\u00e9\n'; (data) = "\377\0\x01"`,
  "(list) = 1; (list) = 1; (rules) = { n: 1 }; (rules) = {}",
  "(rule).next.(more).n = 1; (rule).next.n = 2; (rule).(o.extras) = -1; (rule).(extras) = 2; (rule).constructor = 3",
  "(rule) = { n: 1 rules {} }; (rule).next = { n: 2 }; (rule).rules = { n: 3 }; (rule).next.d = 4",
  "(rule) = { /* a */ rules: [{ n: -0x1 }, < d: -Infinity >], Part { n: 1 }; flags { key: 'a' value: t } }",
  "(rule).flags = { key: 'a' value: true }; (rule).flags = { key: 'b' }; (rule).part.n = 1",
  "(rule) = { [o.more] { [more] { [extras]: [1, -2] } } }",
  "(rule).any = { [type.googleapis.com/o.Rule] { n: 1 [more] {} } }",
  "(rule).inner.n = 1; (rule).inner.d = 2",
  "(rule).(Rule.n) = 1",
  "(group) = { n: 1 }; (needy).a = 1; (needy).b = 2",
  "(group).n = 1; (plain) = { n: 0 list: 1 }; (plain).n = 1; (plain).list = 2",
  "features.(features).color = BLUE; option features.json_format = LEGACY_BEST_EFFORT; option deprecated = true",
];

export const HOSTILE = {
  ...DECLARED,
  ...Object.fromEntries(RIGHT.map((text, index) => [`${index}.proto`, fileWith(text).replace("M {", `M${index} {`)])),
  "public.proto": 'edition = "2023"; import public "o.proto";',
  "kinds.proto": `edition = "2024"; package kinds;
    import "google/protobuf/descriptor.proto"; import option "public.proto";
    import option "google/protobuf/cpp_features.proto";
    option (o.file) = 1; option go_package = "kinds";
    extend google.protobuf.FieldOptions { int32 near = 6000 [(o.field) = 2, (near) = 3]; }
    message M {
      extend google.protobuf.FieldOptions { string near = 6001; }
      string a = 1 [(near) = "inner", (kinds.near) = 4, features.(pb.cpp).string_type = CORD];
      oneof pick { option (o.oneof) = 5; int32 proto = 2 [deprecated = true]; }
      enum E { option (o.enum) = 6; ZERO = 0 [(o.value) = 7]; }
    }
    service S { option (o.service) = 8; rpc Call(M) returns (M) { option (o.method) = 9; } }`,
};

export const WRONG = [
  ["^(colour) = RED", 'did you mean "o.color"'],
  ["^(field) = 1", "does not extend google.protobuf.MessageOptions"],
  ["^(Rule) = 1", "means the message o.Rule"],
  ["^(use.i) = 1", "there is no extension"],
  ["(i) = ^2147483648", "expected an integer"],
  ["(i) = ^1.0", "expected an integer"],
  ["(u) = ^-0", "expected an integer"],
  ["(d) = ^infinity", "expected a number"],
  ["(d) = ^'1'", "expected a number"],
  ["(b) = ^1", "true or false"],
  ["(b) = ^True", "true or false"],
  ["(text) = ^word", "a quoted string"],
  ["(color) = ^1", "a name of o.Color"],
  ["(color) = ^GREEN", "has no value"],
  ["(i) = ^{}", "expected an integer"],
  ["(rule) = ^1", "expected {"],
  ["(i) = 1; ^(o.i) = 1", "set twice"],
  ["(rule) = { n: 1 }; ^(rule).n = 2", "set twice"],
  ["(rule).n = 1; ^(rule) = {}", "set twice"],
  ["(plain).n = 0; ^(plain).n = 0", "set twice"],
  ["^(i).n = 1", "no parts"],
  ["^(rules).n = 1", "no parts"],
  ["^(rule).flags.key = 'a'", "no parts"],
  ["^(rule).nxt.n = 1", 'did you mean "next"'],
  ["^(rule).Part.n = 1", "has no field"],
  ["^(rule).(i) = 1", "does not extend o.Rule"],
  ["^(rule).on_file = 1", "cannot go on this message"],
  ["(rule) = { next { ^on_file: 1 } }", "cannot go on this message"],
  ["(rule) = { n: 1 ^n: 2 }", "given twice"],
  ["(rule) = { word: 'a' ^inner {} }", "oneof"],
  ["(rule) = { ^[o.mor] {} }", 'did you mean "o.more"'],
  ["^(later) = 1", "edition"],
  ["^(gone) = 1", "edition"],
  ["(rule) = { any { ^[example.com/o.Rule] {} } }", "type.googleapis.com/"],
  ["(rule) = { any { ^[type.googleapis.com/o.Plain] {} } }", "an imported message"],
  ["(needy) = { a: 1 ^}", "required"],
].map(([options, reason]) => {
  const text = fileWith(options.replaceAll("; ^(", "; option ^("));
  const column = text.split("\n")[2].indexOf("^") + 1;
  return { options, reason, column, files: { ...DECLARED, "use.proto": text.replace("^", "") } };
});
