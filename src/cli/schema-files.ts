// Reads schemas from disk.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { concatBytes } from "../bytes/view.ts";
import { SchemaError } from "../formats/error.ts";
import { findText } from "../inspect/input/text.ts";
import { loadDescriptorSet, parseProto } from "../schema/load.ts";
import type { Schema } from "../schema/schema.ts";
import { readBytes } from "./input.ts";
import { fileError, type Limits } from "./source.ts";

/**
 * As with protoc, a file's name in the schema is its path below an import path, and the current directory is the
 * default one. Beyond protoc, imports are also sought beside each named file and in the directories above it.
 */
export function readProtoFiles(paths: string[], importPaths: string[] = []): { schema: Schema; names: string[] } {
  const roots = importPaths.length > 0 ? importPaths : ["."];
  const located = paths.map((path) => (existsSync(path) ? path : (findIn(roots, path) ?? path)));
  const fallbacks = importPaths.length > 0 ? located.map(dirname) : located.flatMap(directoriesAbove);
  const names = new Map(located.map((path) => [resolve(path), nameBelow([...roots, dirname(path)], path)]));
  const renamed = new Map<string, string>();
  const readImport = (name: string): string | undefined => {
    const path = findIn([...roots, ...fallbacks], name);
    if (path && names.has(resolve(path))) renamed.set(resolve(path), name);
    return path && readProtoText(path);
  };
  const parse = (): Schema =>
    parseProto(Object.fromEntries(located.map((path) => [names.get(resolve(path)), readProtoText(path)])), {
      readImport,
    });
  try {
    if (new Set(names.values()).size < names.size)
      throw new Error("two of the files have one name; give their common root with -I");
    return { schema: parse(), names: [...names.values()] };
  } catch (error) {
    // One named file imports another under a different name, so it was read twice. The import's name is the true one.
    for (const [path, name] of renamed) names.set(path, name);
    if (renamed.size > 0) return { schema: parse(), names: [...names.values()] };
    if (error instanceof SchemaError && error.code === "missing-import" && !error.message.endsWith("?")) {
      error.message += "; name the directory that holds it with -I";
    }
    throw error;
  }
}

export async function readProtosets(paths: string[], limits: Limits = {}): Promise<Schema> {
  const sets: Uint8Array[] = [];
  for (const path of paths) sets.push(await readBytes(path, { "max-bytes": limits["max-bytes"] }));
  return loadDescriptorSet(concatBytes(sets));
}

function readProtoText(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(path, error as NodeJS.ErrnoException);
  }
  // Old files have Latin-1 in their comments, which protoc passes over.
  const text = findText(bytes) ?? new TextDecoder().decode(bytes);
  if (/[^\P{Cc}\s]/u.test(text.slice(0, 300)))
    throw new Error(`${path} is not text; a descriptor set goes with --protoset`);
  return text;
}

/** An import cannot climb out of its directory, as in protoc. */
function findIn(directories: string[], name: string): string | undefined {
  if (isAbsolute(name) || name.split(/[\\/]/).includes("..") || name.includes("\0")) return undefined;
  return directories
    .map((directory) => join(directory, name))
    .find((path) => existsSync(path) && statSync(path).isFile());
}

function directoriesAbove(path: string): string[] {
  const directory = dirname(resolve(path));
  return directory === dirname(directory) ? [] : [directory, ...directoriesAbove(directory)];
}

function nameBelow(roots: string[], path: string): string {
  const names = roots.map((root) => relative(root, path).split(sep).join("/"));
  return names.find((name) => !name.startsWith("../") && !isAbsolute(name)) as string;
}
