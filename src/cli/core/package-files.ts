import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";

/** Returns the path of a file in the installed package. npm installs the command as a symlink, so that is resolved. */
export function packageFile(name: string): string {
  return join(realpathSync(process.argv[1]), "../../..", name);
}

export function readVersion(): string {
  return JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
}
