// Finds out whether a connection has gone silent, which TCP may not notice for a quarter of an hour.
import type { ClientHttp2Session } from "node:http2";
import { invalidOption } from "../grpc/error.ts";
import { startTimer } from "../support/deadline.ts";
import { checkOnlyOptions, checkPositive } from "../support/options.ts";

/** A call that is canceled after a shorter silence than this is no reason to probe. */
const MIN_SILENCE_MS = 20;
/** New calls wait at least this long for a probe's answer, before they go to a new connection. */
const MIN_PROBE_WAIT_MS = 250;

export interface KeepAlive {
  timeMs: number;
  timeoutMs: number;
}

export function keepAliveSettings(options: Partial<KeepAlive> = { timeMs: Number.POSITIVE_INFINITY }): KeepAlive {
  checkOnlyOptions(options, ["timeMs", "timeoutMs"], (problem) => invalidOption(`keepAlive: ${problem}`));
  const { timeMs = 0, timeoutMs = 20_000 } = options;
  return {
    timeMs: Math.max(1, checkPositive("keepAlive.timeMs", timeMs, invalidOption)),
    timeoutMs: checkPositive("keepAlive.timeoutMs", timeoutMs, invalidOption),
  };
}

interface ProbedConnection {
  readonly session: ClientHttp2Session;
  readonly isInUse: boolean;
  /** How long it took to connect, which is at least one round trip. */
  readonly connectMs: number;
  /** Runs when a probe is answered or overdue. */
  onStateChange(): void;
  flush(): void;
  abandon(error: Error): void;
}

/** Probes a connection with PING or SETTINGS frames. It is created once the server's first SETTINGS have arrived. */
export class Liveness {
  /** While "probing", new calls wait. Once "overdue", they go to a new connection. */
  state: "alive" | "probing" | "overdue" = "alive";
  private lastReceivedAt = performance.now();
  private hasRepliedSincePing = true;
  private readonly timers = new Set<ReturnType<typeof startTimer>>();

  constructor(
    private readonly connection: ProbedConnection,
    private readonly keepAlive: KeepAlive,
  ) {
    connection.session.once("close", () => this.clearTimers());
  }

  /** Called for the headers, each chunk of data and the trailers of every reply. */
  onReply(): void {
    this.hasRepliedSincePing = true;
    this.markAlive();
  }

  /** Schedules the next keep-alive ping, but only while the connection is in use. Servers object to idle pings. */
  scheduleKeepAlive(): void {
    const { timeMs } = this.keepAlive;
    if (timeMs === Number.POSITIVE_INFINITY || this.timers.size > 0 || !this.connection.isInUse) return;
    const dueInMs = this.lastReceivedAt + timeMs - performance.now();
    if (dueInMs > 0) this.after(dueInMs, () => this.scheduleKeepAlive());
    else this.probe("ping");
  }

  /** Called when a call is canceled or times out. Probes if nothing has been received since that call began. */
  probeIfSilent(beganAt: number): void {
    if (this.lastReceivedAt > beganAt || performance.now() - this.lastReceivedAt < MIN_SILENCE_MS) return;
    // Servers drop a client that pings several times between replies. They must also acknowledge SETTINGS, and do
    // not limit those.
    this.probe(this.hasRepliedSincePing ? "ping" : "settings");
  }

  private probe(frame: "ping" | "settings"): void {
    const { connection } = this;
    const { session } = connection;
    const { timeoutMs } = this.keepAlive;
    if (this.state !== "alive" || session.destroyed) return;
    this.state = "probing";
    this.clearTimers();
    this.after(timeoutMs, () => connection.abandon(new Error(`no answer to a ping in ${timeoutMs} ms`)));
    this.after(Math.max(MIN_PROBE_WAIT_MS, 2 * connection.connectMs), () => {
      this.state = "overdue";
      connection.onStateChange();
    });
    const onAnswer = (error: Error | null): void => {
      if (!error) this.markAlive();
    };
    if (frame === "settings") {
      session.settings({ enablePush: false }, onAnswer);
      connection.flush();
    } else {
      session.ping(onAnswer);
    }
    this.hasRepliedSincePing = false;
  }

  private markAlive(): void {
    this.lastReceivedAt = performance.now();
    if (this.state === "alive") return;
    this.state = "alive";
    this.clearTimers();
    this.connection.onStateChange();
    this.scheduleKeepAlive();
  }

  private after(delayMs: number, run: () => void): void {
    // `setImmediate` lets a busy process first read an answer that has already arrived.
    const timer = startTimer(delayMs, () => setImmediate(() => this.timers.delete(timer) && run()));
    this.timers.add(timer?.unref());
  }

  private clearTimers(): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
  }
}
