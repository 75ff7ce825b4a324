// Writes what every library starts from into a folder: the schema, its descriptors, and each workload's bytes and value.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseProto } from "barewire/schema";
import { CONFORMANCE_PROTOS } from "../../test/helpers/conformance.js";
import { compile, PbfWriter, resolve } from "../peers/pbf.js";
import { protobuf } from "../peers/protobufjs.js";
import { PROTO_FILES, protoc } from "./files.js";
import { workloads } from "./workloads.js";

const DESCRIBED = [
  "api",
  "duration",
  "struct",
  "timestamp",
  "wrappers",
  "test_messages_proto2",
  "test_messages_proto3",
];

export function writeInputs(folder) {
  // pbf would fill in declared defaults where the others leave a field out, so there are none.
  const descriptor = parseProto('import "google/protobuf/descriptor.proto";')
    .toProto("google/protobuf/descriptor.proto")
    .replace(/^(package|option) .*|^ *extensions .*| \[default = \w+\]/gm, "");
  writeFileSync(join(folder, "descriptor.proto"), descriptor);
  for (const name of ["payment.proto", "workloads.proto", "tile.proto"]) {
    copyFileSync(new URL(name, import.meta.url), join(folder, name));
  }
  protoc(`-I${folder}`, `-o${join(folder, "schema.binpb")}`, ...PROTO_FILES);

  const root = protobuf.loadSync(PROTO_FILES.map((name) => join(folder, name)));
  for (const [name, plain] of Object.entries(workloads)) {
    const type = root.lookupType(name === "Events" ? "LaterEvents" : name);
    writeFileSync(join(folder, `${name}.bin`), type.encode(type.fromObject(plain)).finish());
  }
  // pbf writes fields in the order of their declaration, and the others in number order.
  const tile = new PbfWriter();
  compile(resolve(join(folder, "tile.proto"))).writeTile(workloads.Tile, tile);
  writeFileSync(join(folder, "Tile.bin"), tile.finish());
  const files = DESCRIBED.map((name) => `google/protobuf/${name}.proto`);
  protoc(`-I${CONFORMANCE_PROTOS}`, "--include_imports", `-o${join(folder, "FileDescriptorSet.bin")}`, ...files);

  return [...Object.keys(workloads), "FileDescriptorSet"].map((name) => {
    const bytes = readFileSync(join(folder, `${name}.bin`));
    const type = root.lookupType(name);
    writeFileSync(
      join(folder, `${name}.json`),
      JSON.stringify(type.toObject(type.decode(bytes), { longs: String, bytes: String })),
    );
    return { name, size: bytes.length };
  });
}
