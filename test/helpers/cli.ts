// These tests run the built command, as a user does.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";
import { temporaryFolder } from "./temporary.js";

export const CLI = resolve("dist/cli/barewire.cjs");

/** The working directory. It is also on the path, and holds a link to the command as npm makes one. */
export const folder = temporaryFolder();
symlinkSync(CLI, join(folder, "barewire"));

/** All that the command inherits. */
const ENV = { PATH: folder + delimiter + process.env.PATH, NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE };

interface Options {
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

export function shell(script: string, { input = "", env }: Options = {}) {
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script], {
    cwd: folder,
    input,
    env: { ...ENV, ...env },
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

/** For a command that talks to a server in this process, which `shell` would block. */
export async function shellAsync(script: string, env?: Options["env"]) {
  const child = spawn("sh", ["-c", script], {
    cwd: folder,
    env: { ...ENV, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, stdout, stderr };
}

/** Runs `barewire code sandbox` until the file's tests are done, and gives its URL. */
export async function startSandbox(...flags: string[]): Promise<string> {
  const child = spawn(process.execPath, [CLI, "code", "sandbox", "--json", ...flags], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  afterAll(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  return JSON.parse(line).url;
}
