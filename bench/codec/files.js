import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const PROTO_FILES = ["payment.proto", "workloads.proto", "tile.proto", "descriptor.proto"];

export const protoc = (...args) => execFileSync("node_modules/.bin/protoc", args);

export function sourcesIn(folder, files = PROTO_FILES) {
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}
