import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";
import { isBeyondQuickTests, quickTestError } from "./test/helpers/quick.ts";
import { entries } from "./tsup.config.ts";

const INTEGRATION = "**/*.integration.test.ts";
/** Installed tools, and the frozen samples of each release. */
const NOT_TESTS = ["**/node_modules/**", "test/released/*/**/*.*"];

const guardImports: Plugin = {
  name: "guard-imports",
  enforce: "pre",
  resolveId(source, importer = "") {
    if (source.startsWith(".") || source.startsWith("/")) {
      if (isBeyondQuickTests(resolve(dirname(importer), source))) throw quickTestError(`import ${source}`);
    }
  },
};

/** These tests often wait for a timer or a child, so one worker more than the cores keeps the cores busy. */
function slowProject(name: string, folder: string, exclude: string[] = []) {
  const test = { name, include: [`${folder}/${INTEGRATION}`], exclude: [...NOT_TESTS, ...exclude] };
  return { extends: true, test: { ...test, maxWorkers: availableParallelism() + 1, sequence: { groupOrder: 1 } } };
}

export default defineConfig({
  resolve: {
    // Tests import the public names, and get the source.
    alias: Object.entries(entries).map(([name, file]) => ({
      find: new RegExp(name === "index" ? "^barewire$" : `^barewire/${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: {
    setupFiles: ["test/helpers/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    coverage: {
      include: ["src/{wire,codec,compile}/**"],
      reporter: [["text", { skipFull: true }], "text-summary", "html"],
      thresholds: { branches: 100 },
    },
    projects: [
      {
        extends: true,
        plugins: [guardImports],
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [...NOT_TESTS, INTEGRATION],
          setupFiles: ["test/helpers/guard.ts"],
          // A worker loads the source once, for all its files. More than a few would gain less than that costs.
          isolate: false,
          maxWorkers: Math.min(availableParallelism(), 4),
        },
      },
      slowProject("integration", "test", ["test/runtimes/**", "test/package/**"]),
      // These need Chromium, Firefox, nginx or Python's protobuf.
      slowProject("runtimes", "test/runtimes"),
      // These install the package.
      slowProject("package", "test/package"),
    ],
  },
});
