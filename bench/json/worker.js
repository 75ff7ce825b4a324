// One library in a process of its own. Both read the same text, and must agree on each workload before it is timed.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { fromJson, parseProto, toJson } from "barewire/schema";
import { sourcesIn } from "../codec/files.js";
import { serveTurns } from "../serve.js";

const [library, folder, ...names] = process.argv.slice(2);
const read = (name) => new Uint8Array(readFileSync(join(folder, name)));
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, read("schema.binpb")));
const schema = parseProto(sourcesIn(folder));

/** Keeps each result alive, so that the engine cannot drop the work. */
export let sink;

const repeat = (operation) => (count) => {
  for (let call = 0; call < count; call++) sink = operation();
};

/** Joined strings are a tree until they are first read. Reading one makes a library pay for that too. */
function flat(text) {
  /^/.test(text);
  return text;
}

const rows = {};
for (const name of names) {
  const [ours, theirs] = [schema.message(name), registry.getMessage(name)];
  const [ourValue, theirValue] = [ours.decode(read(`${name}.bin`)), fromBinary(theirs, read(`${name}.bin`))];
  const text = toJsonString(theirs, theirValue);
  deepStrictEqual(fromJson(ours, toJson(ours, ourValue)), fromJson(ours, text));
  const isOurs = library === "barewire";
  rows[`${name} toJson`] = repeat(() => flat(isOurs ? toJson(ours, ourValue) : toJsonString(theirs, theirValue)));
  rows[`${name} fromJson`] = repeat(() => (isOurs ? fromJson(ours, text) : fromJsonString(theirs, text)));
}
await serveTurns(rows);
