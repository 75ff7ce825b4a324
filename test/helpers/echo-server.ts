import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll } from "vitest";

/** Runs the manual's echo server until the file's tests are done, and gives the variables that it prints. */
export async function startEchoServer(): Promise<Record<string, string>> {
  const child = spawn(process.execPath, ["examples/echo-server.js"], { stdio: ["ignore", "pipe", "inherit"] });
  afterAll(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  return Object.fromEntries([...line.matchAll(/(\w+)=(\S+)/g)].map(([, name, value]) => [name, value]));
}
