// The runtimes that tests and benchmarks start.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { install } from "../helpers/install.js";

/** Keeps Bun and Deno from calling out. A child with an environment of its own must be given these. */
export const OFFLINE = { DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1" };
Object.assign(process.env, OFFLINE);

const DENO_PERMISSIONS = ["--allow-read", "--allow-env", "--allow-net=127.0.0.1"];

/** All but the running Node are installed from the folder of the same name. `args` go before a script's path. */
const RUNTIMES = {
  node: { title: "Node", args: [] },
  node26: { title: "Node", binary: "node", args: [] },
  bun: { title: "Bun", binary: "bun", args: ["--no-install"] },
  deno: { title: "Deno", binary: "deno", args: ["run", "--no-remote", "--no-lock", ...DENO_PERMISSIONS] },
};

/**
 * Gives `{ name, command, args, socketArgs }` for "node", "node26", "bun" or "deno". The name has the version:
 * "Bun 1.4.5". `socketArgs(path)` gives the further arguments that let a script use that Unix socket.
 */
export function findRuntime(id) {
  if (!Object.hasOwn(RUNTIMES, id)) {
    throw new Error(`there is no runtime "${id}"; the runtimes are ${Object.keys(RUNTIMES).join(", ")}`);
  }
  const { title, binary, args } = RUNTIMES[id];
  const command = binary ? join(install(`test/runtimes/${id}`), ".bin", binary) : process.execPath;
  if (!existsSync(command)) {
    throw new Error(`test/runtimes/${id}/package.json has no build for ${process.platform} on ${process.arch}`);
  }
  const [version] = execFileSync(command, ["--version"], { encoding: "utf8" }).match(/\d+\.\d+\.\d+/);
  const socketArgs = (path) => (id === "deno" ? [`--allow-write=${path}`, `--allow-net=unix:${path}`] : []);
  return { name: `${title} ${version}`, command, args, socketArgs };
}
