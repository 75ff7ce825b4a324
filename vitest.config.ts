import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { entries } from "./tsup.config.ts";

export default defineConfig({
  resolve: {
    // Tests import the public names, and get the source.
    alias: Object.entries(entries).map(([name, file]) => ({
      find: new RegExp(name === "index" ? "^barewire$" : `^barewire/${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: { include: ["test/**/*.test.ts"], setupFiles: ["test/support/setup.ts"], testTimeout: 60_000 },
});
