import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { entries } from "./tsup.config.ts";

const INTEGRATION = "test/**/*.integration.test.ts";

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
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [INTEGRATION],
        },
      },
      {
        extends: true,
        test: {
          name: "integration",
          include: [INTEGRATION],
          exclude: ["test/{runtimes,package}/*"],
        },
      },
      // These need Chromium, or Python's protobuf.
      { extends: true, test: { name: "runtimes", include: ["test/runtimes/*.test.ts"] } },
      // These build the package again.
      { extends: true, test: { name: "package", include: ["test/package/*.test.ts"], testTimeout: 400_000 } },
    ],
  },
});
