import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Metadata, Server } from "@grpc/grpc-js";
import { onTestFinished } from "vitest";
import { CLI, folder } from "./cli.ts";
import { bind } from "./grpc-servers.ts";

/** Runs the built `barewire ui` until the test ends. */
export async function startUi(args: string[], { env = {}, cwd = folder } = {}) {
  const child = spawn(process.execPath, [CLI, "ui", ...args], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  onTestFinished(() => void child.kill());
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const [url] = await once(createInterface(child.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  const { origin, hash } = new URL(url);
  return { child, url, origin, token: hash.replace("#token=", ""), stderr: () => stderr };
}

/** Writes a file into the command's working folder, and returns its name. */
export function fileOf(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return name;
}

/** A grpc-js server with no reflection. Each handler takes and sends bytes, as a two-way stream. */
export function startRawServer(handlers: Record<string, (call) => void>, port = 0) {
  const server = new Server();
  const same = (bytes) => Buffer.from(bytes);
  for (const [path, handler] of Object.entries(handlers)) server.register(path, handler, same, same, "bidi");
  return bind(server, port);
}

export const echo = (call) => call.on("data", (bytes) => call.write(bytes)).on("end", () => call.end());

export function metadataOf(values: Record<string, string | Buffer>) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(values)) metadata.set(name, value);
  return metadata;
}
