// Notices a request that is piped to `call` without `-d @`.

import { fstatSync, readFileSync, statSync } from "node:fs";
import { attempt } from "../../support/attempt.ts";
import { warn } from "../io/print.ts";

/**
 * Never waits for input, and never reads what a later command may want, as in `cat hosts | while read host; do ...`.
 * If it has to watch standard input for data, it returns a function that stops watching.
 */
export function warnOfUnreadInput(): (() => void) | undefined {
  const warnNotSent = (): void => warn("standard input is not sent; add -d @ to make it the request");
  const input = attempt(() => fstatSync(0));
  if (!input) return undefined;
  // A file tells its size, and so does a pipe on macOS and the BSDs.
  if (input.size > 0) {
    const isPartlyRead = attempt(() => /^pos:\s*[1-9]/.test(readFileSync("/proc/self/fdinfo/0", "latin1")));
    if (!isPartlyRead) warnNotSent();
    return undefined;
  }
  // On Linux, only reading shows what a pipe holds. That is safe if the parent process does not share the pipe.
  const parentInput = attempt(() => statSync(`/proc/${process.ppid}/fd/0`));
  const isOurs = parentInput && (parentInput.dev !== input.dev || parentInput.ino !== input.ino);
  if (!isOurs || !(input.isFIFO() || input.isSocket())) return undefined;
  process.stdin.once("readable", () => process.stdin.readableLength > 0 && warnNotSent()).on("error", () => {});
  return () => void process.stdin.destroy();
}
