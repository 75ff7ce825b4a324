// Runs the examples that are named as arguments, in one process, and prints the lines that each one logged, as JSON.
import { pathToFileURL } from "node:url";
import { format } from "node:util";

const outputs = {};
for (const name of process.argv.slice(2)) {
  const lines = [];
  console.log = (...values) => lines.push(format(...values));
  await import(pathToFileURL(name)).catch((error) => lines.push(error.stack));
  outputs[name] = lines;
}
process.stdout.write(JSON.stringify(outputs));
