// Builds the package, unless dist/ is exactly what the last build made of exactly these inputs.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const INPUTS = [
  "src",
  "web",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "tsup.config.ts",
  // The playground holds these two. The layout test keeps the pages from importing anything else.
  "docs/wire-format.md",
  "test/vectors/documented.json",
];
const STAMP = "node_modules/.cache/barewire-build";

function filesAt(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

function hashOf(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) {
    hash.update(`${file}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

// The inputs are read before the build, so that an edit during the build makes its result stale.
const inputs = hashOf(INPUTS);
const stamp = () => `${inputs} ${hashOf(["dist"])}\n`;

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== stamp()) {
  const tsup = createRequire(import.meta.url).resolve("tsup/dist/cli-default.js");
  const { status } = spawnSync(process.execPath, [tsup, "--silent"], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stamp());
}
