// Reads schemas from disk.
import { concatBytes } from "../bytes/view.ts";
import type { SchemaError } from "../formats/error.ts";
import { type ProtoFiles, readProtos } from "../node/load-proto.ts";
import { loadDescriptorSet } from "../schema/load.ts";
import type { Schema } from "../schema/schema.ts";
import { readBytes } from "./input.ts";
import { note } from "./print.ts";
import type { Limits } from "./source.ts";

/** Each path is a file or a folder. */
export function readProtoFiles(paths: string[], importPaths: string[] = []): ProtoFiles {
  return readProtos(paths, importPaths, { importPaths: "-I", descriptorSet: "--protoset" }, onMissingImport);
}

export async function readProtosets(paths: string[], limits: Limits = {}): Promise<Schema> {
  const sets: Uint8Array[] = [];
  for (const path of paths) sets.push(await readBytes(path, { "max-bytes": limits["max-bytes"] }));
  return loadDescriptorSet(concatBytes(sets), { onMissingImport });
}

function onMissingImport(_name: string, warning: SchemaError): void {
  note(`barewire: warning: going on without an import that no type needs: ${warning.message}`);
}
