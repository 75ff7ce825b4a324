import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseProto } from "barewire/schema";

export function schemaIn(folder) {
  return parseProto(
    Object.fromEntries(
      ["workloads.proto", "descriptor.proto"].map((name) => [name, readFileSync(join(folder, name), "utf8")]),
    ),
  );
}

export function load(folder) {
  const schema = schemaIn(folder);
  return (name) => schema.message(name);
}
