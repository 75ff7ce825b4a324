// A user's project: a folder in which "barewire" means the built package.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import { temporaryProject, writeFiles } from "../helpers/temporary.js";

const TSC = `--strict --exactOptionalPropertyTypes --noUnusedLocals --verbatimModuleSyntax --stripInternal
  --module nodenext --target es2022 --skipDefaultLibCheck`.split(/\s+/);

/** The ways to generate a codec, as flags of the command and as options of the plugin. */
export const ENGINES = [
  { engine: "the table engine", flags: [], options: [] },
  { engine: "precompiled code", flags: ["--compiled"], options: ["compiled=true"] },
];

export function project(files) {
  const folder = temporaryProject(files);
  const write = (texts) => writeFiles(folder, texts);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const run = (command, args, env = {}) =>
    spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 1e8, env: { ...process.env, ...env } });
  const node = (...args) => run(process.execPath, args);
  return {
    folder,
    write,
    read,
    run,
    node,
    generate: (...args) => node(resolve("dist/cli/barewire.cjs"), "generate", ...args),
    /** The texts of the JavaScript and TypeScript files below a folder. */
    modulesIn(name) {
      const paths = readdirSync(join(folder, name), { recursive: true }).filter((path) => /\.[jt]s$/.test(path));
      return Object.fromEntries(paths.map((path) => [path, read(join(name, path))]));
    },
    /** Fails the test on any error. */
    tsc(...args) {
      const { status, stdout } = node(resolve("node_modules/typescript/bin/tsc"), ...TSC, ...args);
      expect([status, stdout]).toEqual([0, ""]);
    },
  };
}

/** `same<A, B>(true)` compiles only if the types are the same, so `any` does not pass. */
export const SAME = `declare function same<A, B>(
  proof: (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false): void;`;

export function below(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

export function range(length, make) {
  return Array.from({ length }, (_, index) => make(index)).join("\n");
}
