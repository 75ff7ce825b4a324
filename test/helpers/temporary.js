import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const folders = [];

/** A new folder with these files, by their paths. It is removed when the test file ends. */
export function temporaryFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "barewire-"));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** A user's project: a temporary folder of ES modules, in which "barewire" means the built package. */
export function temporaryProject(files = {}) {
  const folder = temporaryFolder({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/barewire"), "junction");
  return folder;
}

/**
 * A project that has only the files that the package ships, its dependencies and these other packages. The files are
 * copied, because through a link Node would find the checkout's development dependencies.
 */
export function installedProject(otherPackages = []) {
  const folder = temporaryFolder({ "package.json": '{ "type": "module" }' });
  const { files, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const path of ["package.json", "README.md", ...files]) {
    cpSync(path, join(folder, "node_modules/barewire", path), { recursive: true });
  }
  for (const name of [...Object.keys(dependencies), ...otherPackages]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  return folder;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** `setup.ts` calls this after each test file. A script calls it itself. */
export function removeTemporaryFolders() {
  for (const folder of folders.splice(0)) {
    rmSync(folder, { recursive: true, force: true });
  }
}
