// Gives vectors to the testee, and finds the one to blame when a testee that keeps running crashes.

import { withDeadline } from "../../support/deadline.ts";
import { describe } from "../../support/describe.ts";
import { problemOf } from "./compare.ts";
import type { ReadVector } from "./file.ts";
import { type Finding, judge, judgeFailure, prepare, type Trial } from "./judge.ts";
import type { Settings, Testee, TesteeAnswer } from "./testee.ts";

/** One process of a testee that keeps running. `commandTestee` makes these. */
interface Session {
  ask: Testee;
  /** Ends the process, and returns any failure that its answers did not show. */
  close(): Promise<object | undefined>;
  otherOutput(): string;
}

interface KeptRunning {
  startSession(answersInHex: boolean): Session;
}

/** The vectors that one process was given, and how it failed, if it did. */
interface Batch {
  asked: number[];
  failure?: Finding;
  /** Whether the failure came in place of the last answer. */
  wasCutShort: boolean;
}

const HUNG = Symbol("hung");

export class Schedule {
  constructor(
    private readonly vectors: ReadVector[],
    private readonly testee: Testee & Partial<KeptRunning>,
    private readonly settings: Settings,
    /** May be called again for a vector, with a finding that replaces the first. */
    private readonly record: (index: number, finding: Finding) => void,
  ) {}

  /** Runs the vectors that `next` gives, until it gives undefined. Returns whether a process failed. */
  async run(next: () => number | undefined): Promise<boolean> {
    let hasFailed = false;
    for (;;) {
      const batch = await this.runBatch(next);
      if (!batch.failure) return hasFailed;
      hasFailed = true;
      await this.blame(batch, batch.failure);
    }
  }

  /** A report may come late, or only at exit. So the suspects run again in new processes, in ever smaller groups. */
  private async blame({ asked, wasCutShort }: Batch, failure: Finding): Promise<void> {
    const last = asked[asked.length - 1];
    if (asked.length === 1) return this.record(last, failure);
    const split = wasCutShort ? asked.length - 1 : asked.length >> 1;
    let isFound = false;
    for (const group of [asked.slice(0, split), asked.slice(split)]) {
      if (await this.run(() => group.shift())) isFound = true;
    }
    if (isFound) return;
    const problem = `${failure.problem}\nit did not fail again in a new process, so earlier vectors may have a part in it`;
    this.record(last, { ...failure, problem });
  }

  private async runBatch(next: () => number | undefined): Promise<Batch> {
    const batch: Batch = { asked: [], wasCutShort: false };
    let session: Session | undefined;
    try {
      for (let index = next(); index !== undefined; index = next()) {
        const trial = this.prepare(index);
        if (!trial) continue;
        session ??= this.testee.startSession?.(this.settings.output === "binary");
        batch.asked.push(index);
        const finding = await this.ask(trial, session);
        this.record(index, finding);
        if (!session || !["hung", "crashed", "missing"].includes(finding.outcome)) continue;
        batch.failure = finding;
        batch.wasCutShort = true;
        break;
      }
    } finally {
      const late = judgeFailure(await session?.close());
      // A process that reports a crash and then halts has not merely hung.
      if (late && (!batch.failure || batch.failure.outcome === "hung")) batch.failure = late;
    }
    return batch;
  }

  /** Undefined if the vector is not for the testee. Its finding has then been recorded. */
  private prepare(index: number): Trial | undefined {
    let finding: Finding = { outcome: "skipped" };
    try {
      const trial = prepare(this.vectors[index], this.settings);
      if (trial) return trial;
    } catch (error) {
      finding = { outcome: "invalid", problem: problemOf(error) };
    }
    this.record(index, finding);
    return undefined;
  }

  private async ask(trial: Trial, session: Session | undefined): Promise<Finding> {
    const { testee, settings } = this;
    const { timeoutMs, signal } = settings;
    const name = trial.type?.name ?? trial.vector.type ?? "";
    // The testee gets a copy, as it may change its input.
    const bytes = trial.bytes.slice();
    let answer: TesteeAnswer;
    try {
      answer = await withDeadline(timeoutMs, signal, { timedOut: () => HUNG }, async (stop) =>
        session ? session.ask(bytes, name, stop) : testee(bytes, name, stop),
      );
    } catch (error) {
      if (signal?.aborted) throw error;
      if (error === HUNG) return hung(timeoutMs, session);
      if (trial.vector.error) return { outcome: "passed" };
      const reason = (error as Error | undefined)?.message ?? describe(error);
      return { outcome: "refused", problem: `the testee rejected valid bytes: ${reason}` };
    }
    return judge(trial, answer, settings);
  }
}

function hung(timeoutMs: number, session: Session | undefined): Finding {
  let problem = `the testee hung: it gave no answer in ${timeoutMs / 1000} s`;
  if (session) problem += `; it must print and flush a line "ok RESULT" or "error REASON"\n${session.otherOutput()}`;
  return { outcome: "hung", problem: problem.trimEnd() };
}
