// protoc's import paths, and the names that files have below them.
import { posix, sep } from "node:path";
import { statOf } from "../../../node/proto-paths.ts";
import { UsageError } from "../../core/command.ts";
import { warn } from "../../io/print.ts";

/** The files in `folder` have names that start with `prefix`. Both are empty for the current folder. */
export interface ImportPath {
  prefix: string;
  folder: string;
}

/** Reads `DIR` or `PREFIX=DIR`. */
export function importPathOf(text: string): ImportPath {
  const at = text.indexOf("=");
  const folder = text.slice(at + 1);
  if (folder === "") throw new UsageError('an import path names no folder; "." is the current one');
  if (!statOf(folder) && statOf(text)) return { prefix: "", folder: normalize(text) };
  if (!statOf(folder)) warn(`${folder}: there is no such folder`);
  return { prefix: text.slice(0, Math.max(at, 0)), folder: normalize(folder) };
}

/** Where the file with this name is on disk. */
export function findFile(name: string, importPaths: ImportPath[]): string | undefined {
  if (name !== normalize(name) || hasParentStep(name)) return undefined;
  const paths = importPaths.map(({ prefix, folder }) => replacePrefix(name, prefix, folder));
  return paths.find((path) => path !== undefined && statOf(path)?.isFile());
}

/** The name of a file on disk. As in protoc, an import path must be spelled as the start of the file's path is. */
export function nameOfFile(path: string, importPaths: ImportPath[]): string | undefined {
  if (!statOf(path)) return undefined;
  for (const [index, { prefix, folder }] of importPaths.entries()) {
    const name = replacePrefix(normalize(path), folder, prefix);
    if (name === undefined) continue;
    const shadowing = findFile(name, importPaths.slice(0, index));
    if (shadowing) {
      throw new Error(`${path} is hidden by ${shadowing}, which has the same name in an earlier import path`);
    }
    return name;
  }
}

/** Replaces the prefix `from` of a path with `to`. Returns undefined if the path is not below `from`. */
function replacePrefix(path: string, from: string, to: string): string | undefined {
  if (from !== "" && path === from) return to;
  const start = from === "" || from.endsWith("/") ? from : `${from}/`;
  const rest = path.slice(start.length);
  if (!path.startsWith(start) || hasParentStep(rest) || posix.isAbsolute(rest)) return undefined;
  return to === "" ? rest : `${to.replace(/\/$/, "")}/${rest}`;
}

function hasParentStep(path: string): boolean {
  return path.split("/").includes("..");
}

/** Drops "." and empty parts. ".." stays, as what it means depends on links. */
function normalize(path: string): string {
  const parts = path.replaceAll(sep, "/").split("/");
  return (parts[0] === "" ? "/" : "") + parts.filter((part) => part !== "" && part !== ".").join("/");
}
