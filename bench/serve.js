import { createInterface } from "node:readline";
import { timerFor } from "./timer.js";

/** The other side of `startProcess` in turns.js. */
export async function serveTurns(rows) {
  const time = timerFor(rows);
  console.log(JSON.stringify(Object.keys(rows)));
  for await (const turn of createInterface(process.stdin)) console.log(JSON.stringify(await time(JSON.parse(turn))));
}
