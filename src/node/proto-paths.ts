// Finds `.proto` files on disk, and gives each the name that imports know it by.

import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { attempt } from "../support/attempt.ts";

/** The `.proto` files below a folder, in a fixed order. Hidden entries and node_modules are left out. */
export function protoFilesIn(folder: string, visited = new Set<string>()): string[] {
  // A symbolic link may lead back to a folder above it.
  const real = realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const names = readdirSync(folder).filter((name) => !name.startsWith(".") && name !== "node_modules");
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    if (statOf(path)?.isDirectory()) return protoFilesIn(path, visited);
    return name.endsWith(".proto") ? [path] : [];
  });
}

/** Undefined if there is nothing at the path, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

/** The paths at which an import may be found. As in protoc, an absolute name or one with ".." has none. */
export function pathsFor(name: string, directories: readonly string[]): string[] {
  if (isAbsolute(name) || name.split(/[\\/]/).includes("..")) return [];
  return directories.map((directory) => join(directory, name));
}

export function directoriesAbove(path: string): string[] {
  const directory = dirname(resolve(path));
  return directory === dirname(directory) ? [] : [directory, ...directoriesAbove(directory)];
}

/** A file's path below the first of the roots that holds it, or else its base name. */
export function nameBelow(roots: readonly string[], path: string): string {
  const names = [...roots, dirname(path)].map((root) => relative(root, path).split(sep).join("/"));
  return names.find((name) => !name.startsWith("../") && !isAbsolute(name)) as string;
}

/** The directory below which the file at `path` has this name. */
export function rootOf(path: string, name: string): string {
  return resolve(path, ...name.split("/").map(() => ".."));
}
