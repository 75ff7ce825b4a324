// Descriptor sets that protoc wrote, with the fields of every message put in another order.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readFields, Writer } from "barewire";
import { parseProto } from "barewire/schema";
import { seeded } from "../codec/random.js";

const INCLUDE = "node_modules/protoc/include";

export const FileDescriptorSet = parseProto('import "google/protobuf/descriptor.proto";').message(
  "google.protobuf.FileDescriptorSet",
);

/** The descriptor set of the `.proto` files that come with protoc. */
export function describeIncludes(...flags) {
  const protos = readdirSync(INCLUDE, { recursive: true }).filter((name) => name.endsWith(".proto"));
  const folder = mkdtempSync(join(tmpdir(), "barewire-"));
  try {
    execFileSync("node_modules/.bin/protoc", ["-I", INCLUDE, "-o", join(folder, "set"), ...flags, ...protos.sort()]);
    return readFileSync(join(folder, "set"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function shuffler(seed) {
  const random = seeded(seed);
  return (fields) => {
    for (let last = fields.length - 1; last > 0; last--) {
      const other = random.integer(0, last);
      [fields[last], fields[other]] = [fields[other], fields[last]];
    }
    return fields;
  };
}

export const ORDERS = {
  "as written": (fields) => fields,
  descending: (fields) => fields.sort((a, b) => b.number - a.number),
  shuffled: shuffler(1),
};

export function reorder(bytes, type, order) {
  const parts = order([...readFields(bytes)]).map(({ number, start, end, value }) => {
    const inner = type.fields.find((field) => field.number === number)?.type;
    if (!inner?.fields) return bytes.subarray(start, end);
    return new Writer().bytes(number, reorder(value, inner, order)).finish();
  });
  return Buffer.concat(parts);
}
