import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { descriptors } from "generated/inputs.js";

// Its generated code holds these same descriptors, and runs the same two functions on them.
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptors));

export function codecFor(name) {
  const schema = registry.getMessage(name);
  return { encode: (value) => toBinary(schema, value), decode: (bytes) => fromBinary(schema, bytes) };
}
