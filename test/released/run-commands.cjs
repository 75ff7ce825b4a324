// Runs the built command on each line of stdin, and prints each run's exit code and stderr, as JSON.
// There are hundreds of lines, so the runs share this process.
const { once } = require("node:events");
const { readFileSync } = require("node:fs");
const { resolve } = require("node:path");

// The launcher in `bin` would run this file only once, as `require` keeps it.
const program = resolve("dist/cli/barewire.cjs");

async function run(line) {
  let stderr = "";
  process.stderr.write = (text) => {
    stderr += text;
    return true;
  };
  process.argv = [process.execPath, program, ...line.split(" ")];
  process.exitCode = 0;
  delete require.cache[program];
  // Without a turn of the event loop, Node would not announce again that it has nothing left to do.
  setImmediate(() => require(program));
  await once(process, "beforeExit");
  return { line, status: process.exitCode, stderr };
}

async function main() {
  // Each run adds listeners to these.
  for (const stream of [process.stdout, process.stderr]) stream.setMaxListeners(0);
  const results = [];
  for (const line of readFileSync(0, "utf8").split("\n")) results.push(await run(line));
  process.exitCode = 0;
  process.stdout.write(JSON.stringify(results));
}

void main();
