// Heavy tools live in private packages beside the tests that need them, so that `npm ci` stays small.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** A copy of the lock file that a node_modules was installed from. */
const STAMP = "node_modules/.installed-lock.json";

/** The node_modules of a private package, such as "bench/peers". Installs it if it is absent or its lock file changed. */
export function install(path) {
  const folder = join(ROOT, path);
  const modules = join(folder, "node_modules");
  if (isInstalled(folder)) return modules;

  console.error(`Installing ${path}`);
  rmSync(modules, { recursive: true, force: true });
  // Test files run in parallel, so each installs aside and the first to finish moves its copy into place.
  const staging = mkdtempSync(join(folder, ".installing-"));
  try {
    for (const name of ["package.json", "package-lock.json", ".npmrc"]) {
      copyFileSync(join(folder, name), join(staging, name));
    }
    execFileSync("npm", ["ci", "--prefer-offline", "--no-audit", "--no-fund"], { cwd: staging, stdio: "pipe" });
    copyFileSync(join(staging, "package-lock.json"), join(staging, STAMP));
    renameSync(join(staging, "node_modules"), modules);
  } catch (cause) {
    if (!isInstalled(folder)) throw new Error(`could not install ${path}: ${cause.message}`, { cause });
  } finally {
    rmSync(staging, { recursive: true });
  }
  return modules;
}

/** Loads a CommonJS dependency of a private package. */
export function requireFrom(path, name) {
  return createRequire(install(path))(name);
}

function isInstalled(folder) {
  const stamp = join(folder, STAMP);
  return existsSync(stamp) && readFileSync(stamp).equals(readFileSync(join(folder, "package-lock.json")));
}
