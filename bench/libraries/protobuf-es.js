import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { PROTO_PATH } from "../workloads.js";

const PROTOC = fileURLToPath(new URL("../../node_modules/.bin/protoc", import.meta.url));

function compileDescriptors() {
  const folder = mkdtempSync(join(tmpdir(), "barewire-bench-"));
  try {
    const file = join(folder, "set.binpb");
    execFileSync(PROTOC, [`-I${dirname(PROTO_PATH)}`, `-o${file}`, PROTO_PATH]);
    return fromBinary(FileDescriptorSetSchema, readFileSync(file));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// Its generated code holds these same descriptors, and runs the same two functions on them.
const registry = createFileRegistry(compileDescriptors());

export function codecFor(name) {
  const schema = registry.getMessage(name);
  return { encode: (value) => toBinary(schema, value), decode: (bytes) => fromBinary(schema, bytes) };
}
