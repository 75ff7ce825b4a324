import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const BUN = fileURLToPath(new URL("../node_modules/.bin/bun", import.meta.url));
process.env.DO_NOT_TRACK = "1";

/** RUNTIME=node or RUNTIME=bun picks one. */
export const runtimes = [
  { name: `Node ${process.versions.node}`, command: process.execPath, args: [] },
  { name: `Bun ${`${execFileSync(BUN, ["--version"])}`.trim()}`, command: BUN, args: ["--no-install"] },
].filter(({ name }) => name.toLowerCase().startsWith(process.env.RUNTIME ?? ""));
