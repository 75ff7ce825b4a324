// Writes and checks the output folder of `generate --out`. `modules` maps each path in that folder to its source text.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { sourceOfModule } from "../../schema/print/typescript/module.ts";
import { writeFile } from "../io/write-file.ts";

type Modules = ReadonlyMap<string, string>;

/** A module that is up to date is left alone, so that watchers and incremental builds see no change. */
export function writeModules(folder: string, modules: Modules): void {
  for (const [name, text] of modules) {
    const path = join(folder, name);
    if (readModule(path) !== text) writeFile(path, text);
  }
}

/** Returns a message for each module that is missing or out of date. */
export function findStale(folder: string, modules: Modules): string[] {
  return [...modules].flatMap(([name, text]) => {
    const path = join(folder, name);
    const found = readModule(path);
    return found === text ? [] : `${path} is ${found === undefined ? "missing" : "stale"}`;
  });
}

/**
 * Returns a message for each generated module whose `.proto` file no longer exists. The check runs only if an input
 * is a folder, because several commands that each name single files may share one output folder.
 */
export function findOrphans(folder: string, modules: Modules, paths: string[], importPaths: string[]): string[] {
  const folders = paths.filter(isFolder);
  if (folders.length === 0 || !isFolder(folder)) return [];
  const roots = [...folders, ...importPaths, "."];
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((name) => {
    if (!/(?<!\.d)\.ts$/.test(name) || modules.has(name.replaceAll(sep, "/"))) return [];
    const path = join(folder, name);
    const source = sourceOfModule(readModule(path) ?? "");
    if (source === undefined || roots.some((root) => existsSync(join(root, source)))) return [];
    return `${path} was generated from ${source}, which is gone or no longer used: delete it`;
  });
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** Git may have checked the file out with Windows line endings. */
function readModule(path: string): string | undefined {
  return existsSync(path) && !isFolder(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : undefined;
}
