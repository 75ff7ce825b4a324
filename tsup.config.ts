import { defineConfig, type Options } from "tsup";
import manifest from "./package.json" with { type: "json" };
import { buildPlayground } from "./playground/build.ts";

/** Each import path that package.json exports, with the source file that it is built from. */
export const entries: Record<string, string> = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => (path === "." ? "index" : path.slice(2)))
    .map((name) => [name, `src/entries/${name}.ts`]),
);

const shared: Options = {
  target: "es2022",
  // Without splitting, each CommonJS entry would have error classes of its own.
  splitting: true,
  // This inlines constants, which the bundler otherwise turns into variables. Names stay as they are.
  minifySyntax: true,
  removeNodeProtocol: false,
  esbuildOptions(options, { format }) {
    // The CommonJS pass would otherwise turn these into slow helper calls.
    if (format === "cjs") options.supported = { "optional-chain": false, "nullish-coalescing": false };
  },
};

export default defineConfig([
  { ...shared, entry: entries, format: ["esm", "cjs"], dts: true, clean: ["!cli/**", "!playground.html"] },
  // CommonJS starts sooner. Built with the library, the commands would cut it into many small files.
  {
    ...shared,
    entry: { barewire: "src/cli/bin.ts" },
    format: "cjs",
    outDir: "dist/cli",
    clean: true,
    onSuccess: async () => buildPlayground("dist/playground.html"),
  },
]);
