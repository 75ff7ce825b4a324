import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";

/** The path of one of the installed package's files. npm installs the command behind a link. */
export function packageFile(name: string): string {
  return join(realpathSync(process.argv[1]), "../../..", name);
}

export function readVersion(): string {
  return JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
}
