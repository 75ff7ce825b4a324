// Holds a transport's calls until a connection has room for them. The platforms have queues of their own, but a call
// in one of those cannot be taken back, nor moved to another connection.
import { connectionError } from "../grpc/error.ts";
import { type Call, Connection, type ConnectionSettings } from "./connection.ts";
import { lost } from "./http2-errors.ts";

/** The pauses after connections in a row that the server greeted and then ended, before any call was sent. */
const PAUSES_MS = [0, 10, 40, 160, 640];

export class Dispatcher {
  private readonly waiting = new CallQueue();
  /** These go first. At the back, they could be the ones that the next GOAWAY refuses too. */
  private readonly retrying = new CallQueue();
  private readonly connections = new Set<Connection>();
  private current: Connection | undefined;
  private unusedInRow = 0;
  private connectingMs = 0;
  private pause: ReturnType<typeof setTimeout> | undefined;
  private isScheduled = false;
  private isClosing = false;

  constructor(private readonly settings: ConnectionSettings) {}

  add(call: Call): void {
    this.isClosing = false;
    this.enqueue(this.waiting, call);
  }

  retry(call: Call): void {
    this.enqueue(this.retrying, call);
  }

  /** Takes back a call that has no stream. */
  remove(call: Call, beganAt: number): void {
    if (!this.waiting.delete(call) && !this.retrying.delete(call)) return;
    this.current?.liveness?.doubt(beganAt);
    this.schedule();
  }

  /** Closes the connections once the calls so far have ended. */
  close(): void {
    this.isClosing = true;
    for (const connection of this.connections) connection.letGo();
    if (!this.hasCalls) this.rest();
  }

  private get hasCalls(): boolean {
    return this.waiting.size + this.retrying.size > 0;
  }

  private takeCall(): Call {
    return (this.retrying.size > 0 ? this.retrying : this.waiting).take();
  }

  private enqueue(queue: CallQueue, call: Call): void {
    queue.add(call);
    if (this.current?.takesCalls) {
      // After a long rest, `keepAlive` tries the connection before the call is trusted to it.
      this.current.isWanted = true;
      this.current.liveness?.watch();
    }
    this.schedule();
  }

  /** Calls start only when all the frames that have come are read, as one of them may be a GOAWAY or a lower limit. */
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
      else this.leave(this.current);
    }
    if (this.current) {
      this.current.isWanted = this.hasCalls;
      this.current.settle();
    }
    if (!this.hasCalls) this.rest();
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

  /** Queued calls never left this side, so they wait for the next connection, unless the server cannot be reached. */
  private leave(connection: Connection): void {
    const wasWanted = connection.isWanted;
    this.current = undefined;
    connection.retire();
    if (connection.hasCarriedCalls || !wasWanted) {
      this.unusedInRow = this.connectingMs = 0;
      return;
    }
    const pauseMs = PAUSES_MS[this.unusedInRow++];
    this.connectingMs += connection.connectMs + (pauseMs ?? 0);
    if (!connection.liveness || pauseMs === undefined || this.connectingMs >= this.settings.connectTimeoutMs) {
      while (this.hasCalls) this.takeCall().end(lost(connection));
      return;
    }
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.dispatch();
    }, pauseMs);
  }

  private rest(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.unusedInRow = this.connectingMs = 0;
    if (!this.isClosing) return;
    for (const connection of this.connections) {
      connection.letGo();
      connection.retire();
    }
    this.connections.clear();
    this.current = undefined;
  }
}

/** First in, first out, and any call can leave early. */
class CallQueue extends Set<Call> {
  // A new iterator would have to step over all the deleted entries again.
  private readonly cursor = this.values();

  /** The queue must not be empty. */
  take(): Call {
    const call = this.cursor.next().value as Call;
    this.delete(call);
    return call;
  }
}
