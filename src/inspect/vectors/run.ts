// Runs a file's vectors, and makes sure that a testee which does not work cannot pass.

import type { ReadVector } from "./file.ts";
import type { Finding } from "./judge.ts";
import { type Checked, fingerprint } from "./known-differences.ts";
import { Schedule } from "./schedule.ts";
import { isSelected, select } from "./select.ts";
import type { Settings, Testee } from "./testee.ts";

const MAX_SILENT_IN_A_ROW = 3;
/** A testee that fails this many valid vectors in the same way, before it passes any, does not work at all. */
const MAX_ALIKE_FAILURES = 5;
const RECORDED_OUTCOMES = ["passed", "different", "accepted", "refused", "crashed", "hung"];

export async function checkTestee(all: ReadVector[], testee: Testee, settings: Settings): Promise<Checked[]> {
  const vectors = select(all, settings);
  if (vectors.length === 0) return [];
  let findings = await runVectors(vectors, testee, settings, false);
  let onValid = findings.filter((_, index) => !vectors[index].error);
  if (!onValid.some(wasCompared)) {
    // The tags may have left only vectors that a working testee rejects. Others show whether it works.
    const others = all.filter((vector) => !vector.error && !isSelected(vector, settings));
    const controls = others.filter(({ hex }) => hex !== "").slice(0, MAX_ALIKE_FAILURES);
    const onControls = await runVectors(controls, testee, { ...settings, onProgress: undefined }, false);
    if (onControls.some(wasCompared) && findings.some(({ outcome }) => outcome === "not-run")) {
      findings = await runVectors(vectors, testee, settings, true);
    }
    onValid = [...onValid, ...onControls];
  }
  const works = onValid.length === 0 || onValid.some(wasCompared);
  if (!works) findings = distrustPasses(findings, onValid);
  return findings.map(({ outcome, problem, result = "", isWrongFormat }, index) => {
    const { name, hex, type = settings.type?.name ?? "" } = vectors[index];
    const isRecorded = works && RECORDED_OUTCOMES.includes(outcome) && !(isWrongFormat && outcome === "different");
    const input = fingerprint(hex.replace(/\s/g, "").toLowerCase());
    return {
      result: { name, ok: problem === undefined, outcome, problems: problem === undefined ? [] : [problem] },
      entry: isRecorded ? { type, name, output: settings.output, input, outcome, result } : undefined,
    };
  });
}

function wasCompared({ outcome, isWrongFormat, isEmpty }: Finding): boolean {
  return (outcome === "passed" || outcome === "different") && !isWrongFormat && !isEmpty;
}

/** Whether to stop is decided in file order, so that the number of jobs does not change the findings. */
async function runVectors(
  vectors: ReadVector[],
  testee: Testee,
  settings: Settings,
  isKnownToWork: boolean,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const onValid: number[] = [];
  let [started, done] = [0, 0];
  let stopReason: string | undefined;
  let hasThrown = false;
  const schedule = new Schedule(vectors, testee, settings, (index, finding) => {
    findings[index] = finding;
    while (!stopReason && findings[done]) {
      const { outcome } = findings[done];
      if (!vectors[done].error && outcome !== "skipped" && outcome !== "invalid") onValid.push(done);
      done++;
      stopReason = silenceIn(findings.slice(Math.max(0, done - MAX_SILENT_IN_A_ROW), done));
      if (!isKnownToWork && onValid.length === MAX_ALIKE_FAILURES) {
        stopReason ??= alikeFailuresIn(onValid.map((valid) => findings[valid]));
      }
      settings.onProgress?.(done, vectors.length);
    }
  });
  const next = (): number | undefined =>
    stopReason || hasThrown || started === vectors.length ? undefined : started++;
  const jobs = Array.from({ length: Math.min(settings.jobs, vectors.length) }, () =>
    schedule.run(next).catch((error) => {
      hasThrown = true;
      throw error;
    }),
  );
  // Every process has ended before an error is passed on.
  await Promise.allSettled(jobs);
  await Promise.all(jobs);
  for (let index = done; index < vectors.length; index++) {
    findings[index] = { outcome: "not-run", problem: stopReason };
    settings.onProgress?.(index + 1, vectors.length);
  }
  return findings;
}

function silenceIn(latest: Finding[]): string | undefined {
  const silent = latest.filter(({ outcome }) => outcome === "hung" || outcome === "missing");
  if (silent.length < MAX_SILENT_IN_A_ROW) return undefined;
  return `stopped early, because the testee gave no answer ${MAX_SILENT_IN_A_ROW} times in a row`;
}

function alikeFailuresIn(first: Finding[]): string | undefined {
  const vectors = `the first ${MAX_ALIKE_FAILURES} valid vectors`;
  if (first.every(({ outcome, problem }) => outcome === "refused" && problem === first[0].problem)) {
    return `stopped early, because the testee rejected ${vectors} with the same error; it probably cannot start`;
  }
  if (!first.every(({ isWrongFormat }) => isWrongFormat)) return undefined;
  return `stopped early, because the testee's output was in the wrong format for ${vectors}`;
}

/** An interpreter whose script or library is missing exits as a testee does to reject bytes, but for any bytes. */
function distrustPasses(findings: Finding[], onValid: Finding[]): Finding[] {
  const replace = (outcome: string, by: Finding): Finding[] =>
    findings.map((finding) => (finding.outcome === outcome ? by : finding));
  if (onValid.some(({ isEmpty }) => isEmpty)) {
    const problem = "nothing was checked, because the testee printed no path=value pair for any vector";
    return replace("passed", { outcome: "different", problem });
  }
  if (onValid.some(({ outcome }) => outcome === "refused")) {
    const problem =
      "the testee rejected these invalid bytes, but that is not a pass, because it accepted none of the valid vectors";
    return replace("passed", { outcome: "refused", problem });
  }
  if (findings.some(({ problem }) => problem !== undefined)) return findings;
  const problem = "nothing was checked, because the testee gave no result for any valid vector";
  return findings.map(({ outcome }) => ({ outcome: outcome === "skipped" ? outcome : "not-run", problem }));
}
