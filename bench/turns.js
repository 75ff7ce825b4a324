// Libraries run in processes of their own and take short turns, so that a busy moment hits them all alike.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const TURN_MILLISECONDS = 10;
const WARM_UP_ROUNDS = 30;
const ROUNDS = Number(process.env.ROUNDS ?? 60);

/** Gives `times[row][library]`, in microseconds. Each library's process is `script`, with its name and `args`. */
export async function takeTurns(runtime, script, libraries, args = []) {
  const workers = await Promise.all(libraries.map((library) => start(runtime, fileURLToPath(script), library, args)));
  const { rows } = workers[0];
  const samples = Object.fromEntries(rows.map((row) => [row, Object.fromEntries(libraries.map((name) => [name, []]))]));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const row of rows) {
      for (const worker of workers) {
        const time = await worker.ask(row);
        if (round >= 0) samples[row][worker.library].push(time);
      }
    }
    // A different library goes first in each round.
    workers.push(workers.shift());
  }
  for (const worker of workers) worker.stop();
  for (const row of rows) for (const name of libraries) samples[row][name] = lowerQuartile(samples[row][name]);
  return samples;
}

/** Other programs only ever add time, so a low quantile is steadier than the median, and less lucky than the least. */
export function lowerQuartile(samples) {
  return samples.toSorted((a, b) => a - b)[samples.length >> 2];
}

async function start(runtime, script, library, args) {
  const child = spawn(runtime.command, [...runtime.args, script, library, ...args], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answer = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`the process for ${library} failed`);
    return JSON.parse(value);
  };
  const ask = (row) => {
    child.stdin.write(`${row}\n`);
    return answer();
  };
  return { library, rows: await answer(), ask, stop: () => child.stdin.end() };
}

/** The other side: `rows` has a function for each row, which makes that many calls. */
export async function serveTurns(rows) {
  const batches = {};
  console.log(JSON.stringify(Object.keys(rows)));
  for await (const row of createInterface(process.stdin)) {
    const batch = batches[row] ?? 1;
    const start = performance.now();
    let [calls, elapsed] = [0, 0];
    for (; elapsed < TURN_MILLISECONDS; elapsed = performance.now() - start) {
      await rows[row](batch);
      calls += batch;
    }
    // The clock is read about four times in a millisecond, which keeps its cost out of the result.
    batches[row] = Math.ceil(calls / elapsed / 4);
    console.log(JSON.stringify((elapsed * 1000) / calls));
  }
}
