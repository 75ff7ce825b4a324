// Runs a shell command as the testee of `verifyAgainst`, with a process for each vector.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { collect } from "../bytes/stream.ts";
import { attempt } from "../support/attempt.ts";
import { describe } from "../support/describe.ts";
import { BarewireError } from "../support/error.ts";

const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
/** Only the end of standard error is kept, which is where the cause usually is. */
const MAX_STDERR_LENGTH = 2000;
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/**
 * A testee for `verifyAgainst`. The command gets the bytes on standard input and the type's name in `BAREWIRE_TYPE`.
 * It answers on standard output, or exits with a non-zero status to reject the bytes.
 * @example await verifyAgainst(file, commandTestee("python3 testee.py"), { types: schema })
 */
export function commandTestee(
  command: string,
): (
  bytes: Uint8Array,
  type: string,
  signal: AbortSignal,
) => Promise<Uint8Array | { failure: "missing" | "crashed"; detail: string }> {
  if (typeof command !== "string" || command.trim() === "" || command.includes("\0")) {
    throw new BarewireError("invalid-option", `expected a shell command, found ${describe(command)}`);
  }
  return async (bytes, type, signal) => {
    let ending: ProcessResult;
    try {
      ending = await run(command, bytes, type, signal);
    } catch (error) {
      return { failure: "missing", detail: (error as Error).message };
    }
    const { status, killedBy, stdout, stderr } = ending;
    const withStderr = (cause: string): string => (stderr ? `${cause}\n${stderr}` : cause);
    if (!stdout) return { failure: "crashed", detail: `it wrote more than ${MAX_OUTPUT_BYTES} bytes` };
    if (status === 0) return stdout;
    if (status === null) return { failure: "crashed", detail: withStderr(`killed by ${killedBy}`) };
    const exit = `exit status ${status}`;
    // A shell exits with 126 or 127 if it cannot run a program, and with 128 plus the signal that killed one.
    if (status === 126 || status === 127) return { failure: "missing", detail: withStderr(exit) };
    const [name] = Object.entries(constants.signals).find(([, number]) => number === status - 128) ?? [];
    if (name) return { failure: "crashed", detail: withStderr(`killed by ${name} (${exit})`) };
    throw new Error(withStderr(exit));
  };
}

interface ProcessResult {
  status: number | null;
  killedBy: string | null;
  /** Undefined if the output was over the limit. */
  stdout: Uint8Array | undefined;
  stderr: string;
}

async function run(command: string, input: Uint8Array, type: string, signal: AbortSignal): Promise<ProcessResult> {
  let stop = (): void => {};
  // Listen before the command starts, or a Ctrl-C in between would leave the command running.
  const release = stopWithThisProcess(() => stop());
  try {
    // In a process group of its own, the command can be killed with all that it has started.
    const env = { ...process.env, BAREWIRE_TYPE: type };
    const child = spawn(command, { shell: true, detached: hasProcessGroups(), env });
    const kill = (): void => killGroup(child);
    stop = (): void => {
      kill();
      for (const stream of child.stdio) stream?.destroy();
    };
    signal.addEventListener("abort", stop);
    // A background process that it started would otherwise keep its output open.
    child.once("exit", kill);
    let stderr = "";
    child.stderr.setEncoding("utf8").on("data", (text) => {
      stderr = (stderr + text).slice(-MAX_STDERR_LENGTH);
    });
    // A testee may exit before it has read its input.
    child.stdin.on("error", () => {}).end(input);
    const reading = collect(child.stdout, MAX_OUTPUT_BYTES).then((bytes) => {
      if (!bytes) stop();
      return bytes;
    });
    const [[status, killedBy], stdout] = await Promise.all([once(child, "close"), reading]);
    return { status, killedBy, stdout, stderr: stderr.trim() };
  } finally {
    signal.removeEventListener("abort", stop);
    release();
  }
}

function killGroup(child: ChildProcess): void {
  // Killing throws if the group has already ended.
  attempt(() => (hasProcessGroups() && child.pid ? process.kill(-child.pid, "SIGKILL") : child.kill("SIGKILL")));
}

/** Ctrl-C does not reach another process group. Returns a function that removes the listeners. */
function stopWithThisProcess(stop: () => void): () => void {
  const onSignal = (name: NodeJS.Signals): void => {
    stop();
    release();
    // A listener takes the place of the signal's default action, which is to end this process.
    if (process.listenerCount(name) === 0) process.kill(process.pid, name);
  };
  const release = (): void => {
    process.off("exit", stop);
    for (const name of ENDING_SIGNALS) process.off(name, onSignal);
  };
  process.on("exit", stop);
  for (const name of ENDING_SIGNALS) process.on(name, onSignal);
  return release;
}

function hasProcessGroups(): boolean {
  return process.platform !== "win32";
}
