import { MAX_TIMER_MS } from "../envelope/deadline.ts";
import { GrpcError } from "./error.ts";
import type { HeaderList } from "./metadata.ts";

/** What can cut a call short: its deadline, its signal, or an error while it sends. */
export class Lifetime {
  /** Runs when the call ends, however that comes about. */
  onEnd = (): void => {};
  private ending: { error: unknown } | undefined;
  private interrupt = (_: unknown): void => {};
  private readonly deadline: number;
  private readonly timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly timeoutMs: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.deadline = performance.now() + timeoutMs;
    if (timeoutMs <= MAX_TIMER_MS) this.timer = setTimeout(() => this.end(this.timedOut()), timeoutMs);
    if (signal?.aborted) this.handleEvent();
    else signal?.addEventListener("abort", this);
  }

  /** The `grpc-timeout` header for the time that is left. It has at most eight digits. */
  timeoutHeader(): HeaderList {
    const left = Math.max(1, Math.ceil(this.deadline - performance.now()));
    return left < 1e11 - 1e3 ? [["grpc-timeout", left < 1e8 ? `${left}m` : `${Math.ceil(left / 1000)}S`]] : [];
  }

  check(): void {
    if (this.ending) throw this.ending.error;
  }

  /** Waits for one thing at a time. `Promise.race` would keep a listener for each wait of a long stream. */
  until<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      if (this.ending) reject(this.ending.error);
      // A server that sees the deadline first may just reset the stream.
      work.then(resolve, (error) =>
        reject(error?.code === "canceled" && performance.now() >= this.deadline ? this.timedOut() : error),
      );
    });
  }

  end(error?: unknown): void {
    if (this.ending) return;
    this.ending = { error };
    clearTimeout(this.timer);
    this.signal?.removeEventListener("abort", this);
    this.interrupt(error);
    this.onEnd();
  }

  /** The signal fired. */
  handleEvent(): void {
    const cause = this.signal?.reason;
    const isTimeout = cause?.name === "TimeoutError";
    this.end(
      new GrpcError(
        isTimeout ? "deadline_exceeded" : "canceled",
        isTimeout ? "the signal timed out" : "the call was aborted",
        { cause },
      ),
    );
  }

  private timedOut(): GrpcError {
    return new GrpcError("deadline_exceeded", `timed out after ${this.timeoutMs} ms (timeoutMs)`);
  }
}
