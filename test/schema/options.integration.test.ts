// protoc interprets the options, and protobuf-es decodes them. Both sides are compared as JSON.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createFileRegistry, toJson as esToJson, fromBinary, toBinary } from "@bufbuild/protobuf";
import { nestedTypes } from "@bufbuild/protobuf/reflect";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { loadDescriptorSet, parseProto, toJson } from "barewire/schema";
import { expect, test } from "vitest";
import { install } from "../helpers/install.js";
import { descriptorSet, protoc } from "../helpers/protoc.ts";
import { HOSTILE, WRONG } from "./option-files.ts";

const PROTOS = resolve(install("test/generate/google-apis"), "google-proto-files");
const APIS = [
  "pubsub/v1/pubsub",
  "spanner/v1/spanner",
  "bigtable/admin/v2/bigtable_table_admin",
  "container/v1/cluster_service",
  "privacy/dlp/v2/dlp",
  "cloud/aiplatform/v1/job_service",
].map((name) => `google/${name}.proto`);

/** Each file and symbol, with the kind of its options. */
function* ownersIn(file) {
  yield [file.proto.name, "File", file];
  for (const type of nestedTypes(file)) {
    const inner = (kind, members) => members.map((member) => [`${type.typeName}.${member.name}`, kind, member]);
    const kind = { message: "Message", enum: "Enum", service: "Service", extension: "Field" }[type.kind];
    yield [type.typeName, kind, type];
    if (type.kind === "message") yield* [...inner("Field", type.fields), ...inner("Oneof", type.oneofs)];
    if (type.kind === "enum") yield* inner("EnumValue", type.values);
    if (type.kind === "service") yield* inner("Method", type.methods);
  }
}

/** Returns the number of files and symbols that have custom options. */
function compare(set, schemas) {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));
  const types = loadDescriptorSet(set);
  const reflected = loadDescriptorSet(set, { lenient: true });
  const files = [...registry.files].filter(({ name }) => !name.startsWith("google/protobuf/"));
  let count = 0;
  for (const [name, kind, { proto }] of files.flatMap((file) => [...ownersIn(file)])) {
    const type = registry.getMessage(`google.protobuf.${kind}Options`);
    const expected = proto.options ? esToJson(type, fromBinary(type, toBinary(type, proto.options)), { registry }) : {};
    if (JSON.stringify(expected).includes('"[')) count++;
    for (const schema of [types, reflected, ...schemas]) {
      expect.soft(JSON.parse(toJson(types.message(type.typeName), schema.options(name))), name).toEqual(expected);
    }
  }
  return count;
}

test("every symbol of six Google APIs has protoc's options", () => {
  const read = (name) => (name.startsWith("google/protobuf/") ? undefined : readFileSync(join(PROTOS, name), "utf8"));
  const schema = parseProto(Object.fromEntries(APIS.map((name) => [name, read(name)])), { readImport: read });
  const count = compare(descriptorSet({}, ["--retain_options", `-I${PROTOS}`, ...APIS]), [schema]);
  expect(count).toBeGreaterThan(1400);
});

test("a hostile schema has protoc's options, also by way of our own descriptor set", () => {
  const schema = parseProto(HOSTILE);
  const set = descriptorSet(HOSTILE, ["--retain_options", ...Object.keys(HOSTILE)]);
  expect(compare(set, [schema, loadDescriptorSet(schema.toDescriptorSet())])).toBe(28);
});

test.each(WRONG)("protoc too refuses $options", ({ files }) => {
  expect(protoc(files, ["-oout", "use.proto"]).stderr).toMatch(/^use\.proto:([23]:\d+:)? (?!warning)/m);
});
