// Writes and checks the output folder of `generate --out`. `modules` maps each path in that folder to its source text.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { sourceOfModule } from "../../schema/print/typescript/module.ts";
import { JS_TARGET_NOTE } from "../../schema/print/typescript/targets.ts";
import { writeFile } from "../io/write-file.ts";

type Modules = ReadonlyMap<string, string>;

const EXTENSION = /\.(d\.ts|ts|js)$/;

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
    if (!EXTENSION.test(name) || modules.has(name.replaceAll(sep, "/"))) return [];
    const path = join(folder, name);
    const source = sourceOf(path);
    if (source === undefined || roots.some((root) => existsSync(join(root, source)))) return [];
    return `${path} was generated from ${source}, which is gone or no longer used: delete it`;
  });
}

/** Returns a message for each file that the other target wrote for one of the modules. Tools could load it instead. */
export function findOtherTarget(folder: string, modules: Modules): string[] {
  const stems = new Set(Array.from(modules.keys(), (name) => name.replace(EXTENSION, "")));
  return [...stems]
    .flatMap((stem) => [`${stem}.ts`, `${stem}.js`, `${stem}.d.ts`])
    .filter((name) => !modules.has(name) && sourceOf(join(folder, name)) !== undefined)
    .map((name) => `${join(folder, name)} was generated for another --target: delete it`);
}

/** The `.proto` file that `generate` wrote this file from. Undefined for any other, even tsc's output for one of ours. */
function sourceOf(path: string): string | undefined {
  const text = readModule(path) ?? "";
  const isOurs = EXTENSION.exec(path)?.[1] === "ts" || text.includes(`\n${JS_TARGET_NOTE}\n`);
  return isOurs ? sourceOfModule(text) : undefined;
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** Git may have checked the file out with Windows line endings. */
function readModule(path: string): string | undefined {
  return existsSync(path) && !isFolder(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : undefined;
}
