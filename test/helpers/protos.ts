// Schemas that need neither protoc nor an install.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseProto } from "barewire/schema";

/** The text of each .proto file below a folder, by its path. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".proto"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** Our own corner cases. */
export const own = filesIn("test/schema/protos");

export const FileSet = parseProto('import "google/protobuf/descriptor.proto";').message("FileDescriptorSet");
