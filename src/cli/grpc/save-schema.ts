// Saves the schema that a command used, as a descriptor set or as .proto files.
import { join } from "node:path";
import { SchemaError } from "../../formats/error.ts";
import { encodeFiles } from "../../schema/descriptor-set.ts";
import { loadDescriptorSet } from "../../schema/load.ts";
import type { Schema } from "../../schema/schema.ts";
import { filesFor } from "../../schema/subset.ts";
import { quote } from "../../support/printable.ts";
import type { Values } from "../core/command.ts";
import { warn } from "../io/print.ts";
import { writeFile } from "../io/write-file.ts";

export const SAVE_OPTIONS = {
  "protoset-out": { value: "FILE", help: "Save the schema that was used, with its imports, as a descriptor set" },
  "proto-out-dir": { value: "FOLDER", help: "Save the schema as .proto files" },
} as const;

type SaveValues = Values<typeof SAVE_OPTIONS>;

/** Whether a command that could do without the schema must fetch it. */
export function savesSchema(values: SaveValues): boolean {
  return values["protoset-out"] !== undefined || values["proto-out-dir"] !== undefined;
}

/** Saves the files that declare `symbols`, and all that those need. A name may be short, as in `schema.toProto`. */
export async function saveSchema(schema: Schema, symbols: readonly string[], values: SaveValues): Promise<void> {
  if (!savesSchema(values)) return;
  const { "protoset-out": setPath, "proto-out-dir": folder } = values;
  const set = encodeFiles(filesFor(schema, symbols));
  warnIfInvalid(set);
  if (setPath !== undefined) writeFile(setPath, set);
  if (folder !== undefined) writeProtoFiles(folder, loadDescriptorSet(set, { lenient: true }));
}

/** Reflection is read leniently, but the tools that open the saved files are strict. */
function warnIfInvalid(set: Uint8Array): void {
  try {
    loadDescriptorSet(set);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    const { code, file, reason } = error;
    const problem = code === "missing-import" ? reason.split(";")[0] : reason;
    warn(`protoc will refuse the saved schema: ${file}: ${problem}`);
  }
}

function writeProtoFiles(folder: string, schema: Schema): void {
  const names = schema.list("files");
  for (const name of names) checkStaysInside(name);
  const texts = names.map((name) => schema.toProto(name));
  for (const [index, name] of names.entries()) writeFile(join(folder, name), texts[index]);
}

/** File names come from the server, so one could point outside the output folder. */
function checkStaysInside(name: string): void {
  const isPlain = name.split("/").every((part) => !/^\.{0,2}$|[\\:\0]/.test(part));
  if (!isPlain) {
    throw new SchemaError("invalid-descriptor", `the file name ${quote(name)} is not a path inside a folder`);
  }
}
