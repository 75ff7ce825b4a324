// Reads `.proto` files from disk, for `loadProto` and for the command.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { findText } from "../bytes/find-text.ts";
import { invalidOption, SchemaError } from "../formats/error.ts";
import { type Int64Options, type MissingImportOptions, parseProto } from "../schema/load.ts";
import type { Schema } from "../schema/schema.ts";
import { describe, kindOf } from "../support/describe.ts";
import { checkFunction, checkOptions } from "../support/options.ts";
import { fileProblem } from "./file-problem.ts";
import { directoriesAbove, nameBelow, pathsFor, protoFilesIn, rootOf, statOf } from "./proto-paths.ts";

/** Options for `loadProto`. */
export interface LoadProtoOptions extends MissingImportOptions, Int64Options {
  /** The directories below which imports are found, as protoc's `-I`. By default, the current directory. */
  importPaths?: readonly (string | URL)[];
}

/** The names that errors use for two of the caller's options, such as "-I" and "--protoset" for the command. */
export interface OptionNames {
  importPaths: string;
  descriptorSet: string;
}

export interface ProtoFiles {
  schema: Schema;
  /** The names in the schema of the files that were asked for, without their imports. */
  names: string[];
}

interface NamedFile {
  path: string;
  name: string;
  /** Set if the file was found by searching this folder. */
  folder?: string;
}

/**
 * Reads `.proto` files, or all those below a folder, and whatever they import.
 * @example (await loadProto("protos")).message("shop.v1.Order")
 */
export async function loadProto(
  filesOrFolders: string | URL | readonly (string | URL)[],
  options?: LoadProtoOptions,
): Promise<Schema> {
  checkOptions(options, ["importPaths", "onMissingImport", "int64"], invalidOption);
  checkFunction("onMissingImport", options?.onMissingImport, invalidOption);
  const paths = pathsOf("filesOrFolders", filesOrFolders);
  if (paths.length === 0) throw invalidOption("expected at least one file or folder");
  if (paths.some((path) => /[\n;]/.test(path) && !statOf(path))) {
    throw invalidOption('expected a path, found text; to read .proto text, use parseProto from "barewire/schema"');
  }
  const importPaths = pathsOf("importPaths", options?.importPaths ?? []);
  const naming = { importPaths: "importPaths", descriptorSet: "loadDescriptorSet" };
  return readProtos(paths, importPaths, naming, options ?? {}).schema;
}

/**
 * As with protoc, a file's name in the schema is its path below an import path, and the current directory is the
 * default one. Beyond protoc, a named folder is an import path too, and imports are also sought beside each file and,
 * with no import path, in the directories above it.
 */
export function readProtos(
  paths: readonly string[],
  importPaths: readonly string[],
  naming: OptionNames,
  { onMissingImport, int64 }: MissingImportOptions & Int64Options,
): ProtoFiles {
  const files = findFiles(paths, importPaths);
  const directories = searchOrder([...files.values()], importPaths);
  const importedAs = new Map<NamedFile, string>();
  const readImport = (name: string): string | undefined => {
    const path = pathsFor(name, directories).find((candidate) => statOf(candidate)?.isFile());
    const file = path && files.get(resolve(path));
    if (file) importedAs.set(file, name);
    return path && readProtoText(path, naming);
  };

  for (;;) {
    const renamedCount = importedAs.size;
    const warnings = new Map<string, SchemaError>();
    let schema: Schema | undefined;
    try {
      const options = { readImport, int64, onMissingImport: onMissingImport && warnings.set.bind(warnings) };
      schema = parseProto(textsOf([...files.values()], naming), options);
    } catch (error) {
      if (importedAs.size === renamedCount) throw withAdvice(error, naming);
    }
    if (schema && importedAs.size === renamedCount) {
      for (const [name, warning] of warnings) onMissingImport?.(name, withAdvice(warning, naming));
      return { schema, names: Array.from(files.values(), ({ name }) => name) };
    }
    // One named file imports another under a different name, so it was read twice. The import's name is the true one.
    rename([...files.values()], importedAs);
  }
}

/** The files by their absolute paths, so that one which is named twice counts once. */
function findFiles(paths: readonly string[], importPaths: readonly string[]): Map<string, NamedFile> {
  const roots = importPaths.length > 0 ? importPaths : ["."];
  const files = paths.flatMap((given): NamedFile[] => {
    const path = [given, ...pathsFor(given, roots)].find(statOf) ?? given;
    if (!statOf(path)?.isDirectory()) return [{ path, name: nameBelow(roots, path) }];
    const found = fromDisk(path, () => protoFilesIn(path));
    if (found.length === 0) throw new SchemaError("missing-import", "this folder holds no .proto file", { file: path });
    return found.map((file) => ({ path: file, name: nameBelow([...importPaths, path], file), folder: path }));
  });
  return new Map(files.map((file) => [resolve(file.path), file]));
}

function searchOrder(files: readonly NamedFile[], importPaths: readonly string[]): string[] {
  const folders = files.flatMap(({ folder }) => folder ?? []);
  const paths = files.map(({ path }) => path);
  const fallbacks = importPaths.length > 0 ? paths.map(dirname) : [".", ...paths.flatMap(directoriesAbove)];
  return [...new Set([...importPaths, ...folders, ...fallbacks])];
}

/** An import also shows where the root of its tree is, so the other files of a folder are named from there too. */
function rename(files: readonly NamedFile[], importedAs: ReadonlyMap<NamedFile, string>): void {
  const roots = [...new Set(Array.from(importedAs, ([{ path }, name]) => rootOf(path, name)))];
  for (const file of files) {
    if (file.folder) file.name = nameBelow([...roots, file.folder], file.path);
    file.name = importedAs.get(file) ?? file.name;
  }
}

function textsOf(files: readonly NamedFile[], naming: OptionNames): Record<string, string> {
  const paths = new Map<string, string>();
  for (const { name, path } of files) {
    if (paths.has(name)) {
      const problem = `two of the files have one name; give their common root with ${naming.importPaths}`;
      throw new SchemaError("invalid-proto", `${paths.get(name)} and ${path}: ${problem}`);
    }
    paths.set(name, path);
  }
  return Object.fromEntries(files.map(({ name, path }) => [name, readProtoText(path, naming)]));
}

function readProtoText(path: string, naming: OptionNames): string {
  const bytes = fromDisk(path, () => readFileSync(path));
  // Old files have Latin-1 in their comments, which protoc passes over.
  const text = findText(bytes) ?? new TextDecoder().decode(bytes);
  if (/[^\P{Cc}\s]/u.test(text.slice(0, 300))) {
    throw new SchemaError("invalid-proto", `${path} is not text; a descriptor set goes with ${naming.descriptorSet}`);
  }
  return text;
}

function fromDisk<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (caught) {
    const error = caught as NodeJS.ErrnoException;
    throw new SchemaError("missing-import", `${error.path ?? path}: ${fileProblem(error)}`);
  }
}

/** Adds advice to the error for a missing import, unless it already ends in "did you mean ...?". */
function withAdvice<Thrown>(error: Thrown, naming: OptionNames): Thrown | SchemaError {
  if (!(error instanceof SchemaError) || error.code !== "missing-import" || !error.line || error.reason.endsWith("?")) {
    return error;
  }
  const { code, reason, file, line, column } = error;
  const what = reason.includes("were not found") ? "them" : "it";
  const problem = `${reason}; name the directory that holds ${what} with ${naming.importPaths}`;
  return new SchemaError(code, problem, { file, line, column });
}

function pathsOf(name: string, given: unknown): string[] {
  return (Array.isArray(given) ? given : [given]).map((path) => {
    if (typeof path === "string" && path !== "" && !path.startsWith("file://")) return path;
    try {
      return fileURLToPath(path);
    } catch {
      const found = kindOf(path) === "URL" ? "another kind of URL" : describe(path);
      throw invalidOption(`${name} must hold paths or file URLs, found ${path === "" ? "an empty string" : found}`);
    }
  });
}
