// One library in a process of its own. It runs all workloads, so its call sites see many types, as in a real program.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { serveTurns } from "../turns.js";
import { checkOutputs } from "./check.js";

const [library, folder, ...names] = process.argv.slice(2);
const codecFor = await (await import(`./libraries/${library}.js`)).load(folder);

/** Keeps each result alive, so that the engine cannot drop the work. */
export let sink;

function repeat(operation, argument) {
  return (count) => {
    for (let call = 0; call < count; call++) sink = operation(argument);
  };
}

/** A decoded string may be a slice of a larger one, or a chain of pieces. One that a program makes is mostly flat. */
function withOwnStrings(value) {
  if (typeof value === "string") return JSON.parse(JSON.stringify(value));
  if (typeof value === "object") for (const key of Object.keys(value)) value[key] = withOwnStrings(value[key]);
  return value;
}

const rows = {};
for (const name of names) {
  const codec = codecFor(name);
  const bytes = codec.bytes ?? new Uint8Array(readFileSync(join(folder, `${name}.bin`)));
  const input = codec.prepareInput?.(bytes) ?? bytes;
  checkOutputs(name, codec, input, JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")));
  // What a library decodes is the value in its own preferred form, so that is what it gets to encode.
  rows[`${name} encode`] = repeat(codec.encode, codec.decode(input));
  rows[`${name} decode`] = repeat(codec.decode, input);
  if (name === "Orders") rows["Orders encode, own strings"] = repeat(codec.encode, withOwnStrings(codec.decode(input)));
}
await serveTurns(rows);
