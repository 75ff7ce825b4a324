import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** Its generated code holds these same descriptors, and runs the same two functions on them. */
export function load(folder) {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(join(folder, "schema.binpb"))));
  return (name) => {
    const schema = registry.getMessage(name);
    return { encode: (value) => toBinary(schema, value), decode: (bytes) => fromBinary(schema, bytes) };
  };
}
