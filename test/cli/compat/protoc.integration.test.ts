// Each script runs twice in a real shell: with protoc, and with an alias of that name.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folder, shell } from "../../helpers/cli.ts";
import { PROTOC } from "../../helpers/protoc.ts";

const files = {
  "api/shop/money.proto": 'syntax = "proto3"; package shop; message Money { sint64 units = 1; }',
  "api/shop/order.proto": `syntax = "proto3"; package shop; import "shop/money.proto"; import "google/protobuf/any.proto";
    message Order { string id = 1; Money total = 2; map<string, int32> counts = 3; google.protobuf.Any note = 4; }`,
  "other/shop/money.proto": 'syntax = "proto3"; package shop; message Money { uint64 cents = 1; }',
  "a=b/plain.proto": 'syntax = "proto3"; message Plain { int32 n = 1; }',
  "old.proto": `syntax = "proto2"; package old;
    message M { required int32 a = 1; optional string s = 2; repeated M list = 3; extensions 100 to 200; }`,
  "more.proto": 'syntax = "proto2"; import "old.proto"; extend old.M { optional int32 more = 100; }',
  "set.proto": 'syntax = "proto2"; message Set { option message_set_wire_format = true; extensions 4 to max; }',
  "lost.proto": 'syntax = "proto3"; import "nowhere.proto"; message Lost { int32 n = 1; }',
  "broken.proto": 'syntax = "proto3"; message Broken { int32 n = ; }',
  "arguments.txt": "-I\napi\n--decode=shop.Order\nshop/order.proto\n",
  "order.bin": Buffer.from("0a017812020805", "hex"),
  "cut-list.bin": Buffer.from(`0801${"1a020801".repeat(20_000)}1a0108`, "hex"),
};
for (const [name, content] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

const real = (script) => shell(`alias protoc="'${PROTOC}'"\n${script}`);
const ours = (script) => shell(`alias protoc='barewire as protoc'\n${script}`);
const made =
  real(`protoc -Iapi --include_imports -oshop.binpb shop/order.proto && protoc -Iapi -oorder.binpb shop/order.proto &&
  protoc -Iapi -omoney.binpb shop/money.proto && protoc -oold.binpb old.proto && protoc -omore.binpb more.proto`);
if (made.status !== 0) throw new Error(made.stderr);

const DECODE = "--decode=shop.Order < order.bin";
const ORDER = "-Iapi shop/order.proto";
const HEX = "> out.bin && od -An -tx1 out.bin";
const COUNTS = 'counts { key: "b" } counts { key: "a" value: 1 } counts { key: "b" value: 2 }';

test.each([
  "protoc --decode_raw < order.bin",
  "protoc -I api --decode_raw < order.bin",
  `protoc -Iapi shop/order.proto ${DECODE}`,
  `protoc -I api api/shop/order.proto ${DECODE}`,
  `protoc -I=api ./api//shop/order.proto shop/order.proto ${DECODE}`,
  "protoc --proto_path api --decode shop.Order shop/order.proto < order.bin",
  `protoc --proto_path="$PWD/api/" "$PWD/api/shop/order.proto" ${DECODE}`,
  `protoc -Inowhere::other:api shop/order.proto ${DECODE}`,
  `protoc -Iapi -Iother shop/order.proto ${DECODE}`,
  `protoc -Ishop=api/shop api/shop/order.proto ${DECODE}`,
  `protoc -Ishop/money.proto=other/shop/money.proto -Iapi shop/order.proto ${DECODE}`,
  "printf '\\10\\1' | protoc -Ia=b plain.proto --decode=Plain",
  "cd api && protoc shop/order.proto --decode=shop.Order < ../order.bin",
  "cd other && protoc -I../api ../api/shop/order.proto --decode=shop.Order < ../order.bin",
  "printf '\\10\\1' | protoc -Iapi shop/order.proto --decode=shop.Money",
  "printf '\\10\\1' | protoc google/protobuf/duration.proto --decode=google.protobuf.Duration",
  "protoc @arguments.txt < order.bin",
  `protoc --experimental_allow_proto3_optional --experimental_editions ${ORDER} ${DECODE}`,
  `protoc --descriptor_set_in=shop.binpb ${DECODE}`,
  `protoc --descriptor_set_in shop.binpb:money.binpb shop/order.proto ${DECODE}`,
  `protoc --descriptor_set_in=order.binpb -Iother shop/order.proto ${DECODE}`,
  "printf '\\10\\1' | protoc --descriptor_set_in=order.binpb:old.binpb --decode=old.M",
  "printf '\\10\\1\\240\\6\\2' | protoc --descriptor_set_in=old.binpb:more.binpb --decode=old.M old.proto",
  "printf '\\10\\1\\240\\6\\2' | protoc --decode=old.M old.proto",
  // Input that barewire's own commands would take for hex, or for a stream.
  "printf 0801 | protoc --decode_raw",
  "printf 0801 | protoc --decode=old.M old.proto",
  `printf '# message 1\\na: 1\\n# message 2\\ns: "x"' | protoc --encode=old.M old.proto ${HEX}`,
  "printf '\\10\\1\\22\\2\\377a' | protoc --decode=old.M old.proto",
  `printf 'a: 1 s: "\\377\\r" # caf\\351' | protoc --encode=old.M old.proto ${HEX}`,
  `echo '${COUNTS}' | protoc ${ORDER} --encode=shop.Order | protoc ${ORDER} --decode=shop.Order`,
  `echo '${COUNTS}' | protoc ${ORDER} --encode=shop.Order ${HEX}`,
  `echo '${COUNTS} note { [type.googleapis.com/shop.Order] { ${COUNTS} } }' |
    protoc ${ORDER} --encode=shop.Order --deterministic_output ${HEX}`,
])("%s", (script) => {
  const { status, stdout, stderr } = real(script);
  expect({ status, hasOutput: stdout !== "" }, stderr).toEqual({ status: 0, hasOutput: true });
  expect(ours(script)).toMatchObject({ status, stdout });
});

test.each([
  ["protoc --decode=Order -Iapi shop/order.proto", 'did you mean "shop.Order"'],
  ["protoc --decode=.shop.Order -Iapi shop/order.proto", 'did you mean "shop.Order"'],
  ["protoc --decode=code.Message old.proto", 'no message "code.Message"'],
  ["protoc --decode=shop.Order api/shop/order.proto", '"shop/money.proto" was not found'],
  ["protoc --decode=Lost lost.proto", '"nowhere.proto" was not found'],
  ["protoc --decode=Broken broken.proto", "broken.proto:1:"],
  ["protoc --decode=old.M -Iapi old.proto", "old.proto lies in no import path"],
  ['protoc --decode=old.M "$PWD/old.proto"', "lies in no import path"],
  ["protoc --decode=old.M none.proto", "none.proto: there is no such file"],
  ["protoc --decode=shop.Order api", "api: there is no such file"],
  ["protoc --decode=shop.Money -Iother:api api/shop/money.proto", "hidden by other/shop/money.proto"],
  ["protoc --decode=old.M -Ia= old.proto", "names no folder"],
  ["protoc --decode=shop.Order --descriptor_set_in=order.binpb", "lacks shop/money.proto"],
  ["protoc --decode=shop.Order --descriptor_set_in=order.binpb:money.binpb", "lacks google/protobuf/any.proto"],
  ["protoc --decode=old.M --descriptor_set_in=old.binpb more.proto", "has no such file"],
  ["protoc --decode=old.M --descriptor_set_in=old.proto", "not a descriptor set"],
  ["protoc --decode=old.M --descriptor_set_in=none.binpb", "none.binpb"],
  ["protoc --decode=old.M", "name a .proto file"],
  ["protoc --decode -Iapi old.proto", "--decode needs a value"],
  ["protoc --decode= old.proto", 'no message ""'],
  ["protoc --decode=old.M --decode=old.M old.proto", "--decode is given twice"],
  ["protoc --decode=old.M --encode=old.M old.proto", "give one of"],
  ["protoc old.proto", "give one of"],
  ["protoc --decode_raw old.proto", "takes no .proto file"],
  ["protoc --decode_raw=1", "takes no value"],
  ["protoc --decode=old.M --deterministic_output old.proto", "needs --encode"],
  ["protoc @none.txt", "none.txt"],
  ["protoc --decode_row", 'did you mean "--decode_raw"'],
  ["printf '\\12\\5a' | protoc --decode_raw", "cut short"],
  ["printf '\\0\\0\\0\\0\\2\\10\\1' | protoc --decode=old.M old.proto", "gRPC"],
  ["protoc --decode=old.M old.proto < cut-list.bin", "list[20000]"],
  [`printf '\\12\\1\\377' | protoc ${ORDER} --decode=shop.Order`, "UTF-8"],
  ["printf '\\13\\20\\0\\14' | protoc --decode=Set set.proto", "the number 0"],
  [`echo '{"a": 1}' | protoc --encode=old.M old.proto`, "expected"],
  ["printf '\\357\\273\\277a: 1' | protoc --encode=old.M old.proto", "byte-order mark"],
])("%s fails as in protoc", (script, problem) => {
  expect(real(script)).toMatchObject({ status: 1, stdout: "" });
  expect(ours(script)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(problem) });
});

test.each([
  `echo 's: "x"' | protoc --encode=old.M old.proto`,
  "printf '\\10\\1\\32\\0' | protoc --decode=old.M old.proto",
])("a missing required field is a warning: %s", (script) => {
  const stderr = 'barewire: warning: old.M lacks its required field "a"\n';
  expect(ours(script)).toEqual({ status: 0, stdout: real(script).stdout, stderr });
});

test("a proto3 string that is not UTF-8 is written, with a warning", () => {
  const script = `printf 'id: "\\377"' | protoc ${ORDER} --encode=shop.Order ${HEX}`;
  expect(ours(script)).toEqual({ ...real(script), stderr: expect.stringContaining('"id" of shop.Order is not UTF-8') });
});

test("each flag in protoc's help is translated, or refused by name", () => {
  const flags = new Set(real("protoc --help").stdout.match(/(?<=^ +|, )--\w+(?=[= \n])/gm));
  const translated = ours("protoc --help").stdout.split("Refused:")[0];
  const others = [...flags, "--go_opt", "--go_prefix", "-o"].filter((flag) => !translated.includes(`${flag} `));
  expect(others).toEqual(expect.arrayContaining(["--cpp_out", "--version", "--descriptor_set_out"]));
  const { stdout } = ours(others.map((flag) => `protoc --decode_raw ${flag} 2>&1; echo $?`).join("\n"));
  expect(stdout.match(/\S+(?= is not supported: .*\n.*\n1\n)/g)).toEqual(others);
});

test("--like-protoc takes a file too, and refuses the options that would change its form", () => {
  const decode = "barewire decode --like-protoc -I api --proto shop/order.proto order.bin";
  expect(shell(`${decode} --type shop.Order`).stdout).toBe('id: "x"\ntotal {\n  units: -3\n}\n');
  expect(shell(decode)).toMatchObject({ status: 2, stderr: expect.stringContaining("needs --type") });
  expect(shell(`${decode} --json`)).toMatchObject({ status: 2, stderr: expect.stringContaining("--json does not go") });
});
