// The expected values follow the JSON readers that grpcurl uses: protoreflect's dynamic messages, and Go's jsonpb.
import { expect, test } from "vitest";
import { fromGrpcurlJson } from "../../../src/cli/compat/grpcurl/parse-json.ts";
import { fromJson } from "../../../src/formats/json/parse.ts";
import { parseProto } from "../../../src/schema/load.ts";

const imports = ["any", "duration", "field_mask", "struct", "timestamp"].map(
  (name) => `import "google/protobuf/${name}.proto";`,
);
const M = parseProto(`edition = "2023"; package p; ${imports.join("")}
  message M {
    bool ok = 1; int32 big_id = 2; double d = 3; repeated int32 ns = 4; map<string, string> tags = 5;
    map<int64, M> ms = 6; M m = 7; oneof kind { string a = 8; int32 b = 9; } bytes data = 10;
    google.protobuf.Any any = 11; google.protobuf.Duration ttl = 12; google.protobuf.FieldMask mask = 13;
    google.protobuf.Value v = 14; google.protobuf.Timestamp at = 15;
    int32 plain = 16 [features.field_presence = IMPLICIT]; extensions 100;
  }
  extend M { int32 my_ext = 100; }`).message("p.M");

test.each([
  ['{"ok":"true","m":{"ok":"false"}}', '{"ok":true,"m":{"ok":false}}'],
  ['{"bigId":"+007","d":"-.5","m":{"d":"+inf"}}', '{"bigId":7,"d":-0.5,"m":{"d":"Infinity"}}'],
  ['{"tags":[{"key":"a","value":"b"},{"key":"c"},{"value":"d"}]}', '{"tags":{"a":"b","c":"","":"d"}}'],
  ['{"ms":[{"key":9007199254740993,"value":{"ok":"true"}}]}', '{"ms":{"9007199254740993":{"ok":true}}}'],
  ['{"ms":{"1":{"ok":true},"01":null}}', '{"ms":{"1":{}}}'],
  ['{"bigId":1,"bigId":2,"big_id":3}', '{"bigId":3}'],
  ['{"ns":[1],"ns":2,"ns":[null]}', '{"ns":[1,2,0]}'],
  ['{"ns":[1],"ns":null}', "{}"],
  ['{"tags":{"a":"1","b":"2"},"tags":{"a":"3"}}', '{"tags":{"a":"3","b":"2"}}'],
  ['{"m":{"plain":1,"d":1,"ns":[1]},"m":{"plain":0,"d":0,"ns":[2]}}', '{"m":{"plain":1,"d":0,"ns":[1,2]}}'],
  ['{"a":"x","b":1}', '{"b":1}'],
  ['{"bigId":[1,2],"d":[],"data":[1,2],"v":[1,2]}', '{"bigId":2,"data":"AQI=","v":[1,2]}'],
  ['{"v":{"k":1,"k":2}}', '{"v":{"k":2}}'],
  ["null", "{}"],
  ['{"any":{"@type":"x/google.protobuf.Empty","value":{}}}', '{"any":{"@type":"x/google.protobuf.Empty"}}'],
  [
    '{"any":{"@type":"x/google.protobuf.Duration","value":"1m"}}',
    '{"any":{"@type":"x/google.protobuf.Duration","value":"60s"}}',
  ],
  ['{"a":"\\ud800"}', '{"a":"\\ufffd"}'],
  ['{"ttl":"-1h1.5m300ms","m":{"ttl":"0"}}', '{"ttl":"-3690.3s","m":{"ttl":"0s"}}'],
  ['{"at":"2025-01-31T2:00:00,1234567891Z"}', '{"at":"2025-01-31T02:00:00.123456789Z"}'],
  ['{"[p.myExt]":1,"m":{"(p.my_ext)":2}}', '{"[p.my_ext]":1,"m":{"[p.my_ext]":2}}'],
  ['{"any":{"ok":"true","mask":{"paths":["a_b"]},"@type":"x/p.M"}}', '{"any":{"@type":"x/p.M","ok":true,"mask":"aB"}}'],
  ['{"ns":1 // note\n}', '{"ns":[1]}'],
])("%s means %s", (written, standard) => {
  expect(fromGrpcurlJson(M, written, {})).toEqual(fromJson(M, standard));
});

test.each([
  ['{"ok":"yes"}', /ok.*true or false/],
  ['{"tags":[{"key":"a","valeu":"b"}]}', /tags.*expected an object/],
  ['{"tags":[{"key":1}]}', /tags.*expected an object/],
  ['{"ttl":"1d"}', /ttl.*duration/],
  ['{"m":{},"m":{"typo":1}}', /no field "typo"/],
  ['{"ok":true,"ok":true,\n}', /2.*expected a JSON string/],
])("%s is refused", (written, problem) => {
  expect(() => fromGrpcurlJson(M, written, {})).toThrow(problem);
});

test.each([999, 100_000])("%i levels are too deep", (depth) => {
  const text = `${'{"m":'.repeat(depth)}{}${"}".repeat(depth)}`;
  expect(() => fromGrpcurlJson(M, text, {})).toThrow(expect.objectContaining({ code: "too-deep" }));
});
