// One HTTP/2 connection, and the calls that have a stream on it.
import { type ClientHttp2Session, connect, constants, type SecureClientSessionOptions } from "node:http2";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { noAnswer } from "../grpc/error.ts";
import { startTimer } from "../support/deadline.ts";
import { type KeepAlive, Liveness } from "./liveness.ts";

/** How much a stream may have in flight, and so the most that a slow reader holds. HTTP/2's own 64 kB starves long links. */
const WINDOW_BYTES = 1_048_576;
const LAST_STREAM_ID = 2 ** 31 - 1;
/** How long a connection that has no more use gets to send its last frames. */
const LINGER_MS = 1000;

export interface ConnectionSettings {
  url: URL;
  socket: SecureClientSessionOptions;
  connectTimeoutMs: number;
  keepAlive: KeepAlive;
}

export interface Call {
  /** Whether the call is over for its caller. Its stream may take a moment longer to close. */
  readonly isOver: boolean;
  /** Whether the caller is waiting for the network, and not the other way round. */
  readonly isAwaited: boolean;
  /** Opens its stream, and tells the connection with `add` and `remove`. */
  start(connection: Connection): void;
  /** Fails a call that has no stream yet. */
  end(error: Error): void;
}

export interface GoAway {
  code: number;
  /** The server has done nothing with any later stream, and will not. */
  lastStreamId: number;
  text: string;
}

export class Connection {
  readonly url: URL;
  readonly session: ClientHttp2Session;
  /** There from when the server has spoken HTTP/2. */
  liveness: Liveness | undefined;
  connectMs = 0;
  hasCarriedCalls = false;
  goAway: GoAway | undefined;
  error: Error | undefined;
  /** Whether calls are queued for this connection. */
  isWanted = false;
  private maxStreams = 0;
  private isRetired = false;
  private isLetGo = false;
  private holdsProcess = true;
  private linger: ReturnType<typeof setTimeout> | undefined;
  private readonly calls = new Set<Call>();
  private readonly socketController = new AbortController();

  /** `onChange` runs when it may have gained room, or stopped taking calls. `spentMs` went on earlier tries to connect. */
  constructor(
    { url, socket, connectTimeoutMs, keepAlive }: ConnectionSettings,
    spentMs: number,
    private readonly onChange: () => void,
  ) {
    const beganAt = performance.now();
    // The memory limit counts what waits to be sent, which one large request would pass.
    const settings = { enablePush: false, initialWindowSize: WINDOW_BYTES };
    // `maxMetadataBytes` limits the headers, and the platform's own 64 kB would keep it from being raised.
    const limits = { maxSessionMemory: 4096, maxSendHeaderBlockLength: 2 ** 31 - 1 };
    const options = { ...socket, ...limits, settings, signal: this.socketController.signal };
    const session = connect(url.origin, options);
    const timer = startTimer(Math.max(0, connectTimeoutMs - spentMs), () => this.abandon(noAnswer(connectTimeoutMs)));
    timer?.unref();
    this.url = url;
    this.session = session;
    session.once("connect", (_, socket) => {
      // Bun stalls if the connection's window is larger than a stream's.
      if (!session.destroyed) session.setLocalWindowSize(WINDOW_BYTES);
      // When a server refuses our certificate after the handshake, Node may tell only the socket, and never close it.
      socket?.once("error", (error) => {
        this.error ??= error;
        socket.destroy();
      });
    });
    session.once("remoteSettings", () => {
      clearTimeout(timer);
      this.connectMs = performance.now() - beganAt;
      this.liveness = new Liveness(this, keepAlive);
      this.liveness.watch();
    });
    session.on("remoteSettings", ({ maxConcurrentStreams = Number.POSITIVE_INFINITY }) => {
      this.maxStreams = maxConcurrentStreams;
      this.update();
    });
    session.on("goaway", (code, lastStreamId, data) => {
      const text = data ? decodeUtf8Leniently(data) : "";
      this.goAway = { code, lastStreamId, text };
      // As gRFC A8 asks. The transport's later connections share the setting.
      if (code === constants.NGHTTP2_ENHANCE_YOUR_CALM && text === "too_many_pings") keepAlive.timeMs *= 2;
      this.isRetired = true;
      holdOpen(session);
      setImmediate(() => (code === constants.NGHTTP2_NO_ERROR ? this.update() : this.abandon()));
    });
    // Its streams fail too, and they tell the callers.
    session.on("error", (error) => {
      this.error ??= error;
      this.update();
    });
    session.once("close", () => {
      clearTimeout(timer);
      this.update();
    });
  }

  get takesCalls(): boolean {
    return !this.isRetired && !this.session.closed && !this.session.destroyed && this.liveness?.state !== "overdue";
  }

  /** There is none before the server's settings: a request could not be taken back, nor keep to the server's limit. */
  get hasRoom(): boolean {
    return this.calls.size < this.maxStreams && this.liveness?.state === "alive" && this.takesCalls;
  }

  get isInUse(): boolean {
    return this.isWanted || this.calls.size > 0;
  }

  add(call: Call, streamId = 0): void {
    this.calls.add(call);
    this.hasCarriedCalls = true;
    if (streamId >= LAST_STREAM_ID) this.isRetired = true;
  }

  remove(call: Call): void {
    this.calls.delete(call);
    this.update();
  }

  /** Takes no more calls, and closes when the last one has ended. */
  retire(): void {
    this.isRetired = true;
    this.isWanted = false;
    this.settle();
  }

  /** From now on, a reply that nobody is reading does not keep the process alive. */
  letGo(): void {
    this.isLetGo = true;
    this.settle();
  }

  abandon(error?: Error): void {
    this.error ??= error;
    this.destroy();
    this.update();
  }

  update(): void {
    this.onChange();
    this.settle();
  }

  /** Keeps the process alive only for calls that need it, and closes a retired connection that has none. */
  settle(): void {
    const { session } = this;
    if (session.destroyed) return;
    const isNeeded = this.isNeeded();
    if (isNeeded && !this.holdsProcess) session.ref();
    if (!isNeeded && this.holdsProcess) session.unref();
    this.holdsProcess = isNeeded;
    if (!this.isRetired || this.hasRunningCalls()) return;
    this.linger ??= setTimeout(() => this.destroy(), LINGER_MS).unref();
    if (this.calls.size > 0) return;
    if (this.liveness?.state === "alive") session.close();
    else this.destroy();
  }

  /** A session only ends its socket. One that cannot connect or write would keep the process alive for minutes. */
  private destroy(): void {
    this.session.destroy();
    this.socketController.abort();
  }

  private hasRunningCalls(): boolean {
    for (const call of this.calls) if (!call.isOver) return true;
    return false;
  }

  private isNeeded(): boolean {
    if (this.isWanted) return true;
    for (const call of this.calls) if (!call.isOver && (call.isAwaited || !this.isLetGo)) return true;
    return false;
  }
}

/**
 * Keeps the platform from closing a session straight after its "goaway" event. A closed session sends no pings, though
 * calls may run on it for hours, and Deno crashes if it closes one while it is still reading the server's greeting.
 */
function holdOpen(session: ClientHttp2Session): void {
  const methods = ["close", "destroy"] as const;
  for (const name of methods) session[name] = () => {};
  queueMicrotask(() => {
    for (const name of methods) Reflect.deleteProperty(session, name);
  });
}
