// The files that a quick test may not use. `guard.ts` watches reads, and `vitest.config.ts` watches imports.
import { relative, sep } from "node:path";

/** Whether a path is in the build, or in a package that is installed on demand. */
export function isBeyondQuickTests(path: string): boolean {
  const [top, ...rest] = relative(".", path).split(sep);
  return top === "dist" || (["test", "bench"].includes(top) && rest.includes("node_modules"));
}

export function quickTestError(action: string): Error {
  return new Error(`a quick test may not ${action}; move it to a file that ends in .integration.test.ts`);
}
