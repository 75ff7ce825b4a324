// A testee that keeps running. It reads "TYPE HEX" for each vector, and answers "ok RESULT" or "error REASON".

import { fromHex, toHex } from "../bytes/hex.ts";
import { encodeUtf8 } from "../bytes/utf8.ts";
import { quote } from "../support/printable.ts";
import { crashed, MAX_OUTPUT_BYTES, type TesteeFailure, TesteeProcess } from "./testee-process.ts";

/** How long a testee has to exit after its input ends. A bridge to a serial port may never do so. */
const EXIT_WAIT_MS = 2000;
/** A serial port may send noise before a line, as the board starts. */
const ANSWER = /^[\p{Cc}\ufffd]*(ok|error)(?:[ \t](.*))?$/su;

export class LineTestee {
  private readonly process: TesteeProcess;
  private partialLine = "";
  private request = "";
  private onAnswer: ((answer: RegExpExecArray) => void) | undefined;
  private violation: TesteeFailure | undefined;

  constructor(
    command: string,
    private readonly answersInHex: boolean,
  ) {
    this.process = new TesteeProcess(command);
    const { stdout } = this.process.child;
    stdout.setEncoding("utf8").on("data", (text) => this.read(text));
    stdout.on("end", () => this.read("\n"));
  }

  async ask(bytes: Uint8Array, type: string, signal: AbortSignal): Promise<Uint8Array | TesteeFailure> {
    const { process } = this;
    const answered = new Promise<RegExpExecArray>((resolve) => {
      this.onAnswer = resolve;
    });
    this.request = `${type || "-"} ${toHex(bytes)}`;
    signal.addEventListener("abort", process.stop);
    process.child.stdin.write(`${this.request}\n`);
    const answer = await Promise.race([answered, process.exit]);
    signal.removeEventListener("abort", process.stop);
    if (this.violation) return this.violation;
    if (!Array.isArray(answer)) {
      const silence = `protocol error: it ended without an answer (exit status ${answer.status})`;
      return process.reportedCrash() ?? process.failureOf(answer) ?? crashed(process.withLog(silence));
    }
    const [line, word, rest = ""] = answer;
    if (word === "error") throw new Error(rest.trim() || "no reason given");
    if (!this.answersInHex) return encodeUtf8(rest);
    if (/[^\da-f\s]/i.test(rest) || rest.replace(/\s/g, "").length % 2 !== 0) {
      return crashed(`protocol error: expected "ok HEX"; JSON and fields need --output\nfound ${quote(line)}`);
    }
    return fromHex(rest);
  }

  /** Ends the process. Returns what went wrong outside its answers, such as a leak that is reported at exit. */
  async close(): Promise<TesteeFailure | undefined> {
    const { process } = this;
    let wasStopped = process.child.stdout.destroyed && !process.child.stdout.readableEnded;
    const timer = setTimeout(() => {
      wasStopped = true;
      process.stop();
    }, EXIT_WAIT_MS);
    process.child.stdin.end();
    const exit = await process.exit;
    clearTimeout(timer);
    const failure = process.reportedCrash() ?? this.violation;
    if (failure || wasStopped || exit.status === 0) return failure;
    return process.failureOf(exit) ?? crashed(process.withLog(`exit status ${exit.status} at the end of its input`));
  }

  /** What it printed besides answers, which shows why it seems to hang. */
  otherOutput(): string {
    return `${this.process.log.tail()}\n${this.partialLine.slice(0, 200)}`.trim();
  }

  private read(text: string): void {
    const lines = text.split(/[\r\n]/);
    lines[0] = this.partialLine + lines[0];
    this.partialLine = lines.pop() as string;
    for (const line of lines) this.readLine(line);
    if (this.partialLine.length <= MAX_OUTPUT_BYTES) return;
    this.violation = crashed(`it wrote more than ${MAX_OUTPUT_BYTES} bytes`);
    this.process.stop();
  }

  private readLine(line: string): void {
    // A terminal echoes the request.
    if (line === "" || line.trim() === this.request.trim()) return;
    const answer = ANSWER.exec(line);
    if (!answer) {
      this.process.log.add(`${line}\n`);
    } else if (this.onAnswer) {
      this.onAnswer(answer);
      this.onAnswer = undefined;
    } else {
      this.violation ??= crashed(`protocol error: it answered twice\nfound ${quote(line)}`);
    }
  }
}
