import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileError } from "./source.ts";

/** Writes the file, and creates its folder if necessary. */
export function writeFile(path: string, content: string | Uint8Array): void {
  onFile(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  });
}

/** Runs `action`. If it fails, the error names the file and the cause. */
export function onFile(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw fileError(path, error as NodeJS.ErrnoException);
  }
}
