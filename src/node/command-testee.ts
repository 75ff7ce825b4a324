// Runs a shell command as the testee of `verifyAgainst`.

import { collect } from "../bytes/stream.ts";
import { describe } from "../support/describe.ts";
import { BarewireError } from "../support/error.ts";
import { checkOptions } from "../support/options.ts";
import { LineTestee } from "./line-testee.ts";
import { crashed, type Exit, MAX_OUTPUT_BYTES, TesteeProcess } from "./testee-process.ts";

/** Options for `commandTestee`. */
export interface CommandTesteeOptions {
  /** Starts the command once. It reads a line "TYPE HEX" for each vector, and answers "ok RESULT" or "error REASON". */
  keepRunning?: boolean;
  /** The only exit status that rejects the bytes. Any other but 0 is then a crash. */
  rejectCode?: number;
}

type CommandTestee = ReturnType<typeof commandTestee>;

/**
 * A testee for `verifyAgainst`. The command gets the bytes on standard input and the type's name in `BAREWIRE_TYPE`.
 * It answers on standard output, or exits with a non-zero status to reject the bytes.
 * @example await verifyAgainst(file, commandTestee("python3 testee.py"), { types: schema })
 */
export function commandTestee(
  command: string,
  options?: CommandTesteeOptions,
): (
  bytes: Uint8Array,
  type: string,
  signal: AbortSignal,
) => Promise<Uint8Array | { failure: "missing" | "crashed"; detail: string }> {
  if (typeof command !== "string" || command.trim() === "" || command.includes("\0")) {
    throw refuse(`expected a shell command, found ${describe(command)}`);
  }
  checkOptions(options, ["keepRunning", "rejectCode"], refuse);
  const { keepRunning, rejectCode } = options ?? {};
  if (rejectCode !== undefined && !(Number.isInteger(rejectCode) && rejectCode >= 1 && rejectCode <= 255)) {
    throw refuse(`rejectCode must be an integer from 1 to 255, found ${describe(rejectCode)}`);
  }
  if (!keepRunning) return processPerVector(command, rejectCode);
  if (rejectCode !== undefined) throw refuse('with keepRunning, a testee rejects with "error", not with rejectCode');
  return keptRunning(command);
}

/** `verifyAgainst` uses `startSession`. A direct call has a process to itself, as nothing would end it later. */
function keptRunning(command: string): CommandTestee {
  const startSession = (answersInHex: boolean): LineTestee => new LineTestee(command, answersInHex);
  const askOnce: CommandTestee = async (bytes, type, signal) => {
    const session = startSession(true);
    const answer = session.ask(bytes, type, signal);
    await Promise.allSettled([answer]);
    return (await session.close()) ?? answer;
  };
  return Object.assign(askOnce, { startSession });
}

function processPerVector(command: string, rejectCode: number | undefined): CommandTestee {
  return async (bytes, type, signal) => {
    let testee: TesteeProcess;
    let exit: Exit;
    let stdout: Uint8Array | undefined;
    try {
      testee = new TesteeProcess(command, { BAREWIRE_TYPE: type });
      [exit, stdout] = await runToEnd(testee, bytes, signal);
    } catch (error) {
      return { failure: "missing", detail: (error as Error).message };
    }
    if (!stdout) return crashed(`it wrote more than ${MAX_OUTPUT_BYTES} bytes`);
    const failure = testee.reportedCrash() ?? (exit.status === rejectCode ? undefined : testee.failureOf(exit));
    if (failure) return failure;
    if (exit.status === 0) return stdout;
    const status = `exit status ${exit.status}`;
    if (rejectCode === undefined || exit.status === rejectCode) throw new Error(testee.withLog(status));
    return crashed(testee.withLog(`${status}, but a rejection is ${rejectCode}`));
  };
}

/** The output is undefined if it was over the limit. */
async function runToEnd(
  testee: TesteeProcess,
  input: Uint8Array,
  signal: AbortSignal,
): Promise<[Exit, Uint8Array | undefined]> {
  signal.addEventListener("abort", testee.stop);
  try {
    testee.child.stdin.end(input);
    const stdout = await collect(testee.child.stdout, MAX_OUTPUT_BYTES);
    if (!stdout) testee.stop();
    return [await testee.exit, stdout];
  } finally {
    signal.removeEventListener("abort", testee.stop);
  }
}

function refuse(problem: string): BarewireError {
  return new BarewireError("invalid-option", problem);
}
