// Builds the package, unless dist/ is exactly what the last build made of exactly these inputs.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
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
const TSUP = "node_modules/tsup/dist/cli-default.js";
const TSUP_FLAGS = process.env.BAREWIRE_SKIP_TYPES === "1" ? ["--silent", "--no-dts"] : ["--silent"];
/** The dev dependencies that a build needs. */
const TOOLS = ["@types/node", "esbuild", "rollup", "tsup", "typescript"];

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

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: "inherit", ...options });
  if (status === 0) return;
  console.error(`barewire was not built: "${[command, ...args].join(" ")}" failed. ${error?.message ?? ""}`);
  process.exit(status ?? 1);
}

function buildInPlace() {
  // The inputs are read before the build, so that an edit during the build makes its result stale.
  const inputs = hashOf(INPUTS);
  const stamp = () => `${inputs} ${TSUP_FLAGS} ${hashOf(["dist"])}\n`;
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp()) return;
  run(process.execPath, [TSUP, ...TSUP_FLAGS]);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stamp());
}

/** Bun runs `prepare` without the dev dependencies. Building in a copy keeps the tools out of the user's project. */
function buildWithFetchedTools() {
  const cwd = mkdtempSync(join(tmpdir(), "barewire-build-"));
  process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
  for (const path of INPUTS) cpSync(path, join(cwd, path), { recursive: true });
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const devDependencies = Object.fromEntries(TOOLS.map((name) => [name, manifest.devDependencies[name]]));
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ ...manifest, devDependencies, scripts: {} }));

  if (process.env.npm_config_user_agent?.startsWith("bun/")) {
    run(process.env.npm_execpath ?? "bun", ["install", "--ignore-scripts"], { cwd });
  } else {
    // On Windows, npm is a batch file, which needs a shell.
    run("npm install --ignore-scripts --include=dev --no-audit --no-fund", [], { cwd, shell: true });
  }
  run(process.execPath, [TSUP, ...TSUP_FLAGS], { cwd });
  rmSync("dist", { recursive: true, force: true });
  cpSync(join(cwd, "dist"), "dist", { recursive: true });
}

if (existsSync(TSUP)) buildInPlace();
else buildWithFetchedTools();
