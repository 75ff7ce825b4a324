import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll } from "vitest";
import { installedProject } from "./temporary.js";

/** Runs the manual's echo server until the file's tests are done, and gives the variables that it prints. */
export async function startEchoServer(): Promise<Record<string, string>> {
  const cwd = installedProject(["@grpc/grpc-js", "@grpc/proto-loader", "@grpc/reflection"]);
  const child = spawn(process.execPath, ["node_modules/barewire/examples/echo-server.js"], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  afterAll(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  return Object.fromEntries([...line.matchAll(/(\w+)=(\S+)/g)].map(([, name, value]) => [name, value]));
}
