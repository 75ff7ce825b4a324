import { defineConfig } from "tsup";
import manifest from "./package.json" with { type: "json" };

/** Each import path that package.json exports, with the source file that it is built from. */
export const entries: Record<string, string> = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => (path === "." ? ["index", "src/index.ts"] : [path.slice(2), `src/${path.slice(2)}/index.ts`])),
);

export default defineConfig({
  entry: { ...entries, cli: "src/cli/bin.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { entry: entries },
  clean: true,
  // Without splitting, each CommonJS entry would have error classes of its own.
  splitting: true,
  // This inlines constants, which the bundler otherwise turns into variables. Names stay as they are.
  minifySyntax: true,
  removeNodeProtocol: false,
  esbuildOptions(options, { format }) {
    // The CommonJS pass would otherwise turn these into slow helper calls.
    if (format === "cjs") options.supported = { "optional-chain": false, "nullish-coalescing": false };
  },
});
