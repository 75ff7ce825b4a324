// Each folder of test/released holds samples that were made with one release. They are never edited: when one fails, a
// user's program has broken or their data no longer opens, and the package is what must change.
import { existsSync, readFileSync } from "node:fs";
import checksums from "../released/checksums.json";

export const FOLDERS = Object.keys(checksums).map((release) => `test/released/${release}`);

/** The sample with this path, from each release that has one. The first release lacks the later kinds. */
export function samples(path: string): string[] {
  const found = FOLDERS.map((folder) => `${folder}/${path}`).filter((sample) => existsSync(sample));
  if (found.length === 0) throw new Error(`no release has ${path}`);
  return found;
}

export function readJson(path: string) {
  return JSON.parse(readFileSync(path, "utf8"));
}
