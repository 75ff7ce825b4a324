// One library in a process of its own. It runs all workloads, so its call sites see many types, as in a real program.
import { once } from "node:events";
import { checkOutputs } from "./check.js";
import { workloads } from "./workloads.js";

const { codecFor } = await import(`./libraries/${process.argv[2]}.js`);

/** Keeps each result alive, so that the engine cannot drop the work. */
export let sink;

function prepare(name, bytes) {
  const { encode, decode, prepareInput } = codecFor(name);
  const input = prepareInput ? prepareInput(bytes) : bytes;
  // What a library decodes is the value in its own preferred form, so that is what it gets to encode.
  const decoded = decode(input);
  checkOutputs({ decoded, encoded: encode(decoded) }, { plain: workloads[name], bytes });
  return { [`${name} encode`]: timer(encode, decoded), [`${name} decode`]: timer(decode, input) };
}

/** Returns a function that calls `operation` for some milliseconds, and gives the microseconds for one call. */
function timer(operation, argument) {
  let batch = 1;
  return (milliseconds) => {
    const start = performance.now();
    let calls = 0;
    let elapsed = 0;
    while (elapsed < milliseconds) {
      for (let call = 0; call < batch; call++) sink = operation(argument);
      calls += batch;
      elapsed = performance.now() - start;
    }
    // The clock is read about four times in a millisecond, which keeps its cost out of the result.
    batch = Math.ceil(calls / elapsed / 4);
    return (elapsed * 1000) / calls;
  };
}

process.send("loaded");
const [references] = await once(process, "message");
const timers = Object.assign({}, ...references.map(([name, bytes]) => prepare(name, new Uint8Array(bytes))));
process.on("message", ({ row, milliseconds }) => process.send(timers[row](milliseconds)));
process.send(Object.keys(timers));
