import { mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";

/** The folder is inside the package, so that generated code can import the package by name. */
export async function inTemporaryFolder(work) {
  const folder = mkdtempSync(resolve("dist/bench-"));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
