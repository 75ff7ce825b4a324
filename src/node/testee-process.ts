// Starts a testee's process, says how it ended, and makes sure that it does not outlive this one.

import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { constants } from "node:os";
import { attempt } from "../support/attempt.ts";
import { TesteeLog } from "./crash-report.ts";

export const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

export interface TesteeFailure {
  failure: "missing" | "crashed";
  detail: string;
}

export interface Exit {
  status: number | null;
  killedBy?: string | null;
  /** Set if the process could not be started. */
  error?: Error;
}

/** One set of listeners serves all of them, however many jobs there are. */
const running = new Set<TesteeProcess>();

export class TesteeProcess {
  readonly child: ChildProcessWithoutNullStreams;
  readonly log = new TesteeLog();
  /** Resolves when the process has ended, and all its output has been read. */
  readonly exit: Promise<Exit>;

  constructor(command: string, variables?: Record<string, string>) {
    // Listen before the command starts, or a Ctrl-C in between would leave the command running.
    track(this);
    try {
      // In a process group of its own, the command can be killed with all that it has started.
      this.child = spawn(command, { shell: true, detached: hasProcessGroups(), env: { ...process.env, ...variables } });
    } catch (error) {
      untrack(this);
      throw error;
    }
    this.exit = new Promise<Exit>((resolve) => {
      this.child.on("error", (error) => resolve({ status: null, error }));
      this.child.once("close", (status, killedBy) => resolve({ status, killedBy }));
    }).finally(() => untrack(this));
    // A background process that it started would otherwise keep its output open.
    this.child.once("exit", () => killGroup(this.child));
    this.child.stderr.setEncoding("utf8").on("data", (text) => this.log.add(text));
    // A testee may exit before it has read its input.
    this.child.stdin.on("error", () => {});
  }

  readonly stop = (): void => {
    if (this.child.exitCode === null && this.child.signalCode === null) killGroup(this.child);
    for (const stream of this.child.stdio) stream?.destroy();
  };

  withLog(cause: string): string {
    return `${cause}\n${this.log.tail()}`.trimEnd();
  }

  reportedCrash(): TesteeFailure | undefined {
    const report = this.log.crash();
    return report === undefined ? undefined : crashed(report);
  }

  /** Undefined if the process chose its own exit status. */
  failureOf({ status, killedBy, error }: Exit): TesteeFailure | undefined {
    if (error) return { failure: "missing", detail: error.message };
    if (status === null) return crashed(this.withLog(`killed by ${killedBy}`));
    const exit = `exit status ${status}`;
    // A shell exits with 126 or 127 if it cannot run a program, and with 128 plus the signal that killed one.
    if (status === 126 || status === 127) return { failure: "missing", detail: this.withLog(exit) };
    const [name] = Object.entries(constants.signals).find(([, number]) => number === status - 128) ?? [];
    if (name) return crashed(this.withLog(`killed by ${name} (${exit})`));
    // Windows ends a process with an NTSTATUS error, such as 0xC0000005 for an access violation.
    return status >= 0xc0000000 ? crashed(this.withLog(exit)) : undefined;
  }
}

export function crashed(detail: string): TesteeFailure {
  return { failure: "crashed", detail };
}

function killGroup(child: ChildProcess): void {
  // Killing throws if the group has already ended.
  attempt(() => (hasProcessGroups() && child.pid ? process.kill(-child.pid, "SIGKILL") : child.kill("SIGKILL")));
}

/** Ctrl-C does not reach another process group. */
function track(testee: TesteeProcess): void {
  if (running.add(testee).size > 1) return;
  process.on("exit", stopAll);
  for (const name of ENDING_SIGNALS) process.on(name, onSignal);
}

function untrack(testee: TesteeProcess): void {
  running.delete(testee);
  if (running.size > 0) return;
  process.off("exit", stopAll);
  for (const name of ENDING_SIGNALS) process.off(name, onSignal);
}

function stopAll(): void {
  for (const testee of running) {
    testee.stop();
    untrack(testee);
  }
}

function onSignal(name: NodeJS.Signals): void {
  stopAll();
  // A listener takes the place of the signal's default action, which is to end this process.
  if (process.listenerCount(name) === 0) process.kill(process.pid, name);
}

function hasProcessGroups(): boolean {
  return process.platform !== "win32";
}
