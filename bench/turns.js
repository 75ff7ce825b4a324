// Libraries run in processes of their own and take short turns, so that a busy moment hits them all alike.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const TURN_MILLISECONDS = 10;
const WARM_UP_MILLISECONDS = 50;
const WARM_UP_ROUNDS = 4;
const ROUNDS = Number(process.env.ROUNDS ?? 24);

/** `timeInTurns`, where each library's process is `script`, with the library's name and `args`. */
export function takeTurns(runtime, script, libraries, args = []) {
  return timeInTurns(libraries, (library) => startProcess(runtime, [fileURLToPath(script), library, ...args]));
}

/** Gives `times[row][library]`, in microseconds, for the rows that match `pattern`. */
export async function timeInTurns(libraries, start, pattern = /^/) {
  const workers = await Promise.all(libraries.map(async (library) => ({ library, ...(await start(library)) })));
  try {
    const rows = workers[0].rows.filter((row) => pattern.test(row));
    if (rows.length === 0) throw new Error(`no row matches ${pattern}; the rows are ${workers[0].rows.join("; ")}`);
    // Nothing is measured yet, so two warm up at a time.
    const cold = [...workers];
    const warmUpNext = async () => {
      while (cold.length > 0) await warmUp(cold.pop(), rows);
    };
    await Promise.all([warmUpNext(), warmUpNext()]);
    return await measure(workers, rows);
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

async function warmUp(worker, rows) {
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    for (const row of rows) await worker.ask({ row, milliseconds: WARM_UP_MILLISECONDS });
  }
}

async function measure(workers, rows) {
  const times = Object.fromEntries(
    rows.map((row) => [row, Object.fromEntries(workers.map(({ library }) => [library, []]))]),
  );
  for (let round = 0; round < ROUNDS; round++) {
    for (const row of rows) {
      for (const { library, ask } of workers)
        times[row][library].push(await ask({ row, milliseconds: TURN_MILLISECONDS }));
    }
    // A different library goes first in each round.
    workers.push(workers.shift());
  }
  for (const row of rows) for (const { library } of workers) times[row][library] = lowerQuartile(times[row][library]);
  return times;
}

/** Other programs only ever add time, so a low quantile is steadier than the median, and less lucky than the least. */
export function lowerQuartile(samples) {
  return samples.toSorted((a, b) => a - b)[samples.length >> 2];
}

/** Starts a script that calls `serveTurns`. */
export async function startProcess(runtime, args) {
  const child = spawn(runtime.command, [...runtime.args, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answer = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${args.join(" ")} failed`);
    return JSON.parse(value);
  };
  const ask = (turn) => {
    child.stdin.write(`${JSON.stringify(turn)}\n`);
    return answer();
  };
  return { rows: await answer(), ask, stop: () => child.stdin.end() };
}
