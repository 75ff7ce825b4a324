import { parseProto } from "barewire/schema";
import { expect, test } from "vitest";
import { fitBytes } from "../../../web/playground/worker/best-fit.ts";
import { loadSchema } from "../../../web/playground/worker/schema.ts";
import { EMPTY } from "../../../web/shared/playground-link.ts";
import { descriptorSet, shipped } from "../../helpers/protoc.ts";

const typesOf = (schema) => schema.list("messages").map((name) => schema.message(name));
const load = (state) => loadSchema({ ...EMPTY, ...state });

test("what protoc wrote is recognized among all the types that protoc ships", () => {
  const schema = parseProto(shipped);
  const types = typesOf(schema);
  const typeOf = (name) => schema.message(`google.protobuf.${name}`);
  const set = descriptorSet(shipped, ["google/protobuf/api.proto"]);
  const { file } = typeOf("FileDescriptorSet").decode(set);
  const messages = file.flatMap(({ messageType }) => messageType);
  const samples = {
    FileDescriptorSet: [set],
    FileDescriptorProto: file.map((value) => typeOf("FileDescriptorProto").encode(value)),
    DescriptorProto: messages.map((value) => typeOf("DescriptorProto").encode(value)),
    FieldDescriptorProto: messages.map(({ field }) => typeOf("FieldDescriptorProto").encode(field[0])),
  };
  expect(types.length).toBeGreaterThan(100);
  for (const [name, all] of Object.entries(samples)) {
    for (const bytes of all) expect(fitBytes(types, bytes)[0].name).toBe(`google.protobuf.${name}`);
  }
});

test("a copy of a well-known file replaces the built-in one, and a file of the same name does not", async () => {
  const user = 'import "google/protobuf/timestamp.proto"; message M { optional google.protobuf.Timestamp at = 1; }';
  const copy = { "protos/google/protobuf/timestamp.proto": shipped["google/protobuf/timestamp.proto"] };
  const typesWith = async (other) => (await load({ files: { ...other, "m.proto": user } })).types;
  expect(await typesWith(copy)).toEqual(["google.protobuf.Timestamp", "M"]);
  expect(await typesWith({ "timestamp.proto": "package shop;" })).toEqual(["M"]);
});
