// Times one case at one size, in a process of its own, and prints the milliseconds of one call.
import { lowerQuartile } from "../turns.js";

const [file, name, size] = process.argv.slice(2);
const work = (await import(file)).cases[name].prepare(Number(size));

/** The mean over 200 ms or more. A single short call would mostly miss the garbage collection that it causes. */
function meanTime() {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < 200; calls++) work();
  return (performance.now() - start) / calls;
}

console.log(lowerQuartile(Array.from({ length: 8 }, meanTime)));
