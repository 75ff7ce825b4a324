import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseProto } from "barewire/schema";
import { PROTO_FILES } from "../files.js";

export function schemaIn(folder) {
  return parseProto(Object.fromEntries(PROTO_FILES.map((name) => [name, readFileSync(join(folder, name), "utf8")])));
}

export function load(folder) {
  const schema = schemaIn(folder);
  return (name) => schema.message(name);
}
