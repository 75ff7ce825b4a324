// The commands start here and not in dist/, so that they are linked before a build, and can report a missing one.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "../..");

const NOT_BUILT = `barewire is not built: it came from git, and its "prepare" script did not run.
With Bun, run "bun pm trust barewire". Otherwise install a packed file, which needs no script.
See ${join(root, "docs/install.md")}`;

module.exports = function launch(name) {
  const built = join(root, "dist/cli", name);
  if (!existsSync(built)) {
    console.error(NOT_BUILT);
    process.exit(1);
  }
  // The command finds the package's files from this path.
  process.argv[1] = built;
  require(built);
};
