import { readFileSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { defineConfig, type Options } from "tsup";
import manifest from "./package.json" with { type: "json" };
import { buildUi } from "./web/grpc/build.ts";
import { buildPlayground } from "./web/playground/build.ts";

/** Each import path that package.json exports, with the source file that it is built from. */
export const entries: Record<string, string> = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => (path === "." ? "index" : path.slice(2)))
    .map((name) => [name, `src/entries/${name}.ts`]),
);

/** The CommonJS pass puts the chunk's absolute path into its source map, which would tie the package to this folder. */
function removeAbsolutePaths(mapFile: string): void {
  const map = JSON.parse(readFileSync(mapFile, "utf8"));
  const file = basename(mapFile, ".map");
  const sources = map.sources.map((source: string) => (source === map.file ? file : source));
  writeFileSync(mapFile, JSON.stringify({ ...map, file, sources }));
}

/** Small files that only some entries use. Each would be a chunk, which takes longer to load than all take to parse. */
const SMALL_FILES = [
  "bytes/base58",
  "bytes/base64",
  "bytes/hex",
  "bytes/stream",
  "codec/declare",
  "codec/values",
  "support/json-value",
  "wire/read-fields",
  "wire/message-set",
  "wkt/time-range",
];

/** esbuild makes one chunk of the files that the same entries reach, so this lets every entry reach the small files. */
const shareSmallFiles: NonNullable<Options["esbuildPlugins"]>[0] = {
  name: "share-small-files",
  setup(build) {
    build.initialOptions.logOverride = { "ignored-bare-import": "silent" };
    const imports = SMALL_FILES.map((file) => `import ${JSON.stringify(resolve(`src/${file}.ts`))};`);
    build.onLoad({ filter: /src[\\/]entries[\\/]/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8") + imports.join("\n"),
      loader: "ts",
    }));
  },
};

const shared: Options = {
  target: "es2022",
  // Without splitting, each CommonJS entry would have error classes of its own.
  splitting: true,
  // This inlines constants, which the bundler otherwise turns into variables. Names stay as they are.
  minifySyntax: true,
  removeNodeProtocol: false,
  sourcemap: true,
  plugins: [
    {
      name: "portable-source-maps",
      buildEnd({ writtenFiles }) {
        for (const { name } of writtenFiles) if (name.endsWith(".cjs.map")) removeAbsolutePaths(name);
      },
    },
  ],
  esbuildOptions(options, { format }) {
    // The package has src/, so the maps of the three builds need no copy of it.
    options.sourcesContent = false;
    // The hints for coverage are marked `@preserve`, and would otherwise reach every user's bundle.
    options.legalComments = "none";
    // The CommonJS pass would otherwise turn these into slow helper calls.
    if (format === "cjs") options.supported = { "optional-chain": false, "nullish-coalescing": false };
  },
};

export default defineConfig([
  {
    ...shared,
    esbuildPlugins: [shareSmallFiles],
    entry: entries,
    format: ["esm", "cjs"],
    dts: true,
    clean: ["!cli/**", "!playground.html", "!ui.html"],
  },
  // CommonJS starts sooner. Built with the library, the commands would cut it into many small files.
  {
    ...shared,
    entry: { barewire: "src/cli/bin.ts", "protoc-gen-barewire": "src/cli/plugin-bin.ts" },
    format: "cjs",
    outDir: "dist/cli",
    clean: true,
    async onSuccess() {
      buildPlayground("dist/playground.html");
      buildUi("dist/ui.html");
    },
  },
]);
