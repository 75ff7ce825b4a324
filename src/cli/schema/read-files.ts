// Reads schemas from disk.

import { concatBytes } from "../../bytes/view.ts";
import type { SchemaError } from "../../formats/error.ts";
import { type ProtoFiles, readProtos } from "../../node/load-proto.ts";
import { pathsFor, statOf } from "../../node/proto-paths.ts";
import { builtInFileNames } from "../../schema/built-in/files.ts";
import type { Int64Mode } from "../../schema/codecs.ts";
import { loadDescriptorSet } from "../../schema/load.ts";
import type { Schema } from "../../schema/schema.ts";
import { readMessage } from "../io/input.ts";
import { warn } from "../io/print.ts";
import type { Limits } from "../io/source.ts";
import { wellKnownSchema } from "./well-known-types.ts";

/** Each path is a file or a folder. */
export function readProtoFiles(paths: string[], importPaths: string[] = [], int64?: Int64Mode): ProtoFiles {
  return readProtos(paths, importPaths, { importPaths: "-I", descriptorSet: "--protoset" }, { onMissingImport, int64 });
}

/** As `readProtoFiles`, but a built-in file such as google/protobuf/struct.proto need not be on disk. */
export function readProtoSchema(paths: string[], importPaths: string[] = []): Schema {
  const isOnDisk = (path: string): boolean => [path, ...pathsFor(path, importPaths)].some(statOf);
  const toRead = paths.filter((path) => !builtInFileNames().includes(path) || isOnDisk(path));
  return toRead.length > 0 ? readProtoFiles(toRead, importPaths).schema : wellKnownSchema(paths);
}

export async function readProtosets(
  paths: string[],
  { "max-bytes": maxBytes }: Limits = {},
  int64?: Int64Mode,
): Promise<Schema> {
  const sets: Uint8Array[] = [];
  for (const path of paths) sets.push(await readMessage(path, { "max-bytes": maxBytes }, { expect: "bytes" }));
  return loadDescriptorSet(concatBytes(sets), { onMissingImport, int64 });
}

function onMissingImport(_name: string, warning: SchemaError): void {
  warn(`going on without an import that no type needs: ${warning.message}`);
}
