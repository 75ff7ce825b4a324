// Holds a transport's calls until a connection has room for them. The platforms have queues of their own, but a call
// in one of those cannot be taken back, nor moved to another connection.
import { connectionError } from "../grpc/error.ts";
import { Connection, type ConnectionSettings, type Http2Call } from "./connection.ts";
import { connectionLost } from "./http2-errors.ts";

/** The backoff before reconnecting, when the server keeps completing the handshake and closing before any call. */
const BACKOFF_MS = [0, 10, 40, 160, 640];

export class Dispatcher {
  private readonly waiting = new CallQueue();
  /** Retries are sent first. At the back of the queue, the next GOAWAY could refuse them again. */
  private readonly retrying = new CallQueue();
  private readonly connections = new Set<Connection>();
  private current: Connection | undefined;
  /** How many connections in a row have ended without carrying a call, and the time spent on them. */
  private unusedInRow = 0;
  private connectingMs = 0;
  private pause: ReturnType<typeof setTimeout> | undefined;
  private isScheduled = false;
  private isClosing = false;

  constructor(private readonly settings: ConnectionSettings) {}

  add(call: Http2Call): void {
    this.isClosing = false;
    this.enqueue(this.waiting, call);
  }

  retry(call: Http2Call): void {
    this.enqueue(this.retrying, call);
  }

  /** Removes a call that was canceled while it was still queued. */
  remove(call: Http2Call, beganAt: number): void {
    if (!this.waiting.delete(call) && !this.retrying.delete(call)) return;
    this.current?.liveness?.probeIfSilent(beganAt);
    this.schedule();
  }

  /** Closes the connections once the calls so far have ended. */
  close(): void {
    this.isClosing = true;
    for (const connection of this.connections) connection.release();
    if (!this.hasCalls) this.onQueueEmpty();
  }

  private get hasCalls(): boolean {
    return this.waiting.size + this.retrying.size > 0;
  }

  private takeCall(): Http2Call {
    return (this.retrying.size > 0 ? this.retrying : this.waiting).take();
  }

  private enqueue(queue: CallQueue, call: Http2Call): void {
    queue.add(call);
    if (this.current?.takesCalls) {
      // With `keepAlive`, a connection that has been idle for long is pinged before the call is sent on it.
      this.current.hasQueuedCalls = true;
      this.current.liveness?.scheduleKeepAlive();
    }
    this.schedule();
  }

  /** Dispatches after the frames already received have been read, as one may be a GOAWAY or a lower stream limit. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    while (this.hasCalls && !this.pause) {
      if (!this.current) this.connect();
      else if (this.current.hasRoom) this.takeCall().start(this.current);
      else if (this.current.takesCalls) break;
      else this.dropConnection(this.current);
    }
    if (this.current) {
      this.current.hasQueuedCalls = this.hasCalls;
      this.current.updateLifetime();
    }
    if (!this.hasCalls) this.onQueueEmpty();
  }

  private connect(): void {
    try {
      const connection = new Connection(this.settings, this.connectingMs, () => this.hasCalls && this.schedule());
      connection.session.once("close", () => this.connections.delete(connection));
      this.connections.add(connection);
      this.current = connection;
    } catch (error) {
      while (this.hasCalls) this.takeCall().end(connectionError(this.settings.url, error));
    }
  }

  /** Queued calls have not been sent, so they wait for a new connection. They fail if the server cannot be reached. */
  private dropConnection(connection: Connection): void {
    const hadQueuedCalls = connection.hasQueuedCalls;
    this.current = undefined;
    connection.retire();
    if (connection.hasCarriedCalls || !hadQueuedCalls) {
      this.unusedInRow = this.connectingMs = 0;
      return;
    }
    const pauseMs = BACKOFF_MS[this.unusedInRow++];
    this.connectingMs += connection.connectMs + (pauseMs ?? 0);
    if (!connection.liveness || pauseMs === undefined || this.connectingMs >= this.settings.connectTimeoutMs) {
      while (this.hasCalls) this.takeCall().end(connectionLost(connection));
      return;
    }
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.dispatch();
    }, pauseMs);
  }

  private onQueueEmpty(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.unusedInRow = this.connectingMs = 0;
    if (!this.isClosing) return;
    for (const connection of this.connections) {
      connection.release();
      connection.retire();
    }
    this.connections.clear();
    this.current = undefined;
  }
}

/** A first-in, first-out queue from which any call can be deleted. */
class CallQueue extends Set<Http2Call> {
  // A new iterator would have to step over all the deleted entries again.
  private readonly cursor = this.values();

  /** The queue must not be empty. */
  take(): Http2Call {
    const call = this.cursor.next().value as Http2Call;
    this.delete(call);
    return call;
  }
}
