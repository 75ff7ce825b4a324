import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileError } from "./source.ts";

/** Writes the file, and creates its folder if necessary. */
export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw fileError(path, error as NodeJS.ErrnoException);
  }
}
