// Finds a type as protoc does: by its full name, in files that lie in the import paths or in descriptor sets.

import { readFileSync } from "node:fs";
import { decodeUtf8Leniently } from "../../../bytes/utf8.ts";
import { concatBytes } from "../../../bytes/view.ts";
import type { Codec } from "../../../codec/types.ts";
import { lastPart } from "../../../formats/names.ts";
import { statOf } from "../../../node/proto-paths.ts";
import { builtInFile } from "../../../schema/built-in/files.ts";
import { decodeFiles } from "../../../schema/descriptor-set.ts";
import { withImports } from "../../../schema/link/imports.ts";
import type { SchemaFile } from "../../../schema/link/symbols.ts";
import { parseFile } from "../../../schema/proto/file.ts";
import { Schema } from "../../../schema/schema.ts";
import { didYouMean } from "../../../support/nearest.ts";
import { inOrder } from "../../../support/order.ts";
import { UsageError, type Values } from "../../core/command.ts";
import { type Limits, readSource } from "../../io/source.ts";
import type { TYPE_OPTIONS } from "../../schema/load-type.ts";
import { findFile, type ImportPath, importPathOf, nameOfFile } from "./import-paths.ts";

type FilesInSets = Map<string, SchemaFile>;

export async function loadProtocType(values: Values<typeof TYPE_OPTIONS> & Limits): Promise<Codec> {
  const { type: name, proto = [], protoset, "import-path": paths = protoset ? [] : ["."] } = values;
  if (name === undefined) throw new UsageError("--like-protoc needs --type");
  const inSets = await readSets(protoset ?? [], values);
  const importPaths = paths.map(importPathOf);
  const files = importPaths.length > 0 ? fromDisk(proto, importPaths, inSets) : fromSets(proto, inSets);
  const schema = new Schema(files, false);
  const type = schema.findMessage(name);
  if (type) return type;
  const advice = adviceFor(name, schema, importPaths.length > 0 ? undefined : inSets);
  throw new Error(`there is no message "${name}"${advice}`);
}

async function readSets(paths: string[], limits: Limits): Promise<FilesInSets> {
  const sets: Uint8Array[] = [];
  for (const path of paths) sets.push(await readSource(path, limits));
  const bytes = concatBytes(sets);
  return new Map(bytes.length === 0 ? [] : decodeFiles(bytes).map((file) => [file.proto.name, file]));
}

/** The named files and their imports. A file that is not on disk is taken from the descriptor sets. */
function fromDisk(inputs: string[], importPaths: ImportPath[], inSets: FilesInSets): SchemaFile[] {
  const load = (name: string): SchemaFile | undefined => {
    const path = findFile(name, importPaths);
    if (path === undefined) return builtInFile(name) ?? inSets.get(name);
    return parseFile(name, decodeUtf8Leniently(readFileSync(path)).replace(/^\ufeff/, ""));
  };
  const inputsByName = new Map(inputs.map((input) => [nameOfFile(input, importPaths) ?? input, input]));
  const given = Array.from(inputsByName, ([name, input]) => {
    const file = load(name);
    if (file) return file;
    if (!statOf(input)?.isFile()) throw new Error(`${input}: there is no such file, here or in an import path`);
    throw new Error(`${input} lies in no import path; give -I with the start of its path, spelled the same way`);
  });
  return withImports(given, { load });
}

/** With no import path, every file of the sets counts. One that lacks an import is an error only if it is needed. */
function fromSets(inputs: string[], inSets: FilesInSets): SchemaFile[] {
  const lacking = missingImports(inSets);
  for (const input of inputs) {
    if (!inSets.has(input)) throw new Error(`${input}: the descriptor set has no such file`);
    if (lacking.has(input)) throw new Error(lacking.get(input));
  }
  const complete = [...inSets.values()].filter(({ proto }) => !lacking.has(proto.name));
  return withImports(complete, {});
}

/** Maps each file that the sets lack, and each file that imports one, to the error message for it. */
function missingImports(inSets: FilesInSets): Map<string, string> {
  const problems = new Map<string, string>();
  const importsOf = (name: string): string[] => inSets.get(name)?.proto.dependency ?? [];
  for (const name of inOrder(inSets.keys(), importsOf)) {
    const inherited = importsOf(name).map((need) => problems.get(need));
    const problem = inSets.has(name)
      ? inherited.find(Boolean)
      : `the descriptor set lacks ${name}; make it with protoc --include_imports`;
    if (problem) problems.set(name, problem);
  }
  return problems;
}

function adviceFor(name: string, schema: Schema, inSets: FilesInSets = new Map()): string {
  const meant = schema.list("messages").find((known) => `.${known}`.endsWith(`.${lastPart(name)}`));
  if (meant) return didYouMean(meant);
  const [problem = "give its full name, and a file that declares or imports it"] = missingImports(inSets).values();
  return `; ${problem}`;
}
