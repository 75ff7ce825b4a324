// One HTTP/2 connection, and the calls that have a stream on it.
import { type ClientHttp2Session, connect, constants, type SecureClientSessionOptions } from "node:http2";
import type { Socket } from "node:net";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { connectTimedOut } from "../grpc/error.ts";
import { startTimer } from "../support/deadline.ts";
import { type KeepAlive, Liveness } from "./liveness.ts";
import { CAN_STALL, watchForStall } from "./stalled-session.ts";

/** The flow-control window, which also caps a slow reader's buffer. The default 64 kB is slow on long links. */
const WINDOW_BYTES = 1_048_576;
const LAST_STREAM_ID = 2 ** 31 - 1;
/** How long a retired connection may take to send its last frames, before it is destroyed. */
const LINGER_MS = 1000;
/** The most that a reply's headers, or its trailers, may take as HTTP/2 counts them. Bun's default is 64 KiB. */
const MAX_HEADER_LIST_BYTES = 1_048_576;
const STALLED = "HTTP/2 stopped on a frame that it could not read, such as a header or status message over 64 KiB";

/** In place of the platforms' defaults, which fail calls that are valid gRPC. */
const SESSION_OPTIONS = {
  // Session memory counts unsent data, so one large request would exceed the default.
  maxSessionMemory: 4096,
  // The default of 64 kB would override a higher `maxMetadataBytes`.
  maxSendHeaderBlockLength: 2 ** 31 - 1,
  // The default is 128. Each header counts as at least 32 bytes, so now only their size limits them.
  maxHeaderListPairs: MAX_HEADER_LIST_BYTES / 32,
  // Servers do not escape a space at either end of a status message, and the default drops such a header.
  strictFieldWhitespaceValidation: false,
  settings: { enablePush: false, initialWindowSize: WINDOW_BYTES, maxHeaderListSize: MAX_HEADER_LIST_BYTES },
};

export interface ConnectionSettings {
  url: URL;
  socket: SecureClientSessionOptions;
  connectTimeoutMs: number;
  keepAlive: KeepAlive;
}

/** What the dispatcher and a connection know of a call. */
export interface Http2Call {
  /** Whether the call is over for its caller. Its stream may take a moment longer to close. */
  readonly isOver: boolean;
  /** Whether the caller is waiting for a reply, or for room to send a request. */
  readonly isAwaited: boolean;
  /** Opens the call's stream. The call then registers itself with `connection.add`, and later calls `remove`. */
  start(connection: Connection): void;
  /** Fails a call that has no stream yet. */
  end(error: Error): void;
}

export interface GoAway {
  code: number;
  /** The server has not processed any stream with a higher id, and never will. */
  lastStreamId: number;
  text: string;
}

export class Connection {
  readonly url: URL;
  readonly session: ClientHttp2Session;
  /** Set once the server has sent its first SETTINGS frame. */
  liveness: Liveness | undefined;
  /** How long it took from starting to connect until that frame. */
  connectMs = 0;
  hasCarriedCalls = false;
  goAway: GoAway | undefined;
  error: Error | undefined;
  hasQueuedCalls = false;
  private socket: Socket | undefined;
  private maxStreams = 0;
  private isRetired = false;
  /** Set once the transport is closed. */
  private isReleased = false;
  private holdsProcess = true;
  private linger: ReturnType<typeof setTimeout> | undefined;
  private readonly calls = new Set<Http2Call>();
  private readonly socketController = new AbortController();

  /**
   * `spentMs` is the part of the connect timeout that earlier attempts have used. `onChange` runs when the connection
   * may have gained room for a call, or stopped taking calls.
   */
  constructor(
    { url, socket, connectTimeoutMs, keepAlive }: ConnectionSettings,
    spentMs: number,
    private readonly onChange: () => void,
  ) {
    const beganAt = performance.now();
    const options = { ...socket, ...SESSION_OPTIONS, signal: this.socketController.signal };
    const session = connect(url.origin, options);
    const timer = startTimer(Math.max(0, connectTimeoutMs - spentMs), () =>
      this.abandon(connectTimedOut(connectTimeoutMs)),
    );
    timer?.unref();
    this.url = url;
    this.session = session;
    session.once("connect", (_, socket) => {
      this.socket = socket;
      if (CAN_STALL && !session.destroyed) watchForStall(this, socket, () => this.abandon(new Error(STALLED)));
      // Bun stalls if the connection's window is larger than a stream's.
      if (!session.destroyed) session.setLocalWindowSize(WINDOW_BYTES);
      // When a server refuses our certificate after the handshake, Node may emit the error only on the socket, and
      // leave the socket open.
      socket?.once("error", (error) => {
        this.error ??= error;
        socket.destroy();
      });
    });
    session.once("remoteSettings", () => {
      clearTimeout(timer);
      this.connectMs = performance.now() - beganAt;
      this.liveness = new Liveness(this, keepAlive);
      this.liveness.scheduleKeepAlive();
    });
    session.on("remoteSettings", ({ maxConcurrentStreams = Number.POSITIVE_INFINITY }) => {
      this.maxStreams = maxConcurrentStreams;
      this.onStateChange();
    });
    session.on("goaway", (code, lastStreamId, data) => {
      const text = data ? decodeUtf8Leniently(data) : "";
      this.goAway = { code, lastStreamId, text };
      // gRFC A8 asks the client to double its ping interval. The transport's later connections share the setting.
      if (code === constants.NGHTTP2_ENHANCE_YOUR_CALM && text === "too_many_pings") keepAlive.timeMs *= 2;
      this.isRetired = true;
      holdOpen(session);
      setImmediate(() => (code === constants.NGHTTP2_NO_ERROR ? this.onStateChange() : this.abandon()));
    });
    // The session's streams fail too, and they report the error to their callers.
    session.on("error", (error) => {
      this.error ??= error;
      this.onStateChange();
    });
    session.once("close", () => {
      clearTimeout(timer);
      this.onStateChange();
    });
  }

  get takesCalls(): boolean {
    return !this.isRetired && !this.session.closed && !this.session.destroyed && this.liveness?.state !== "overdue";
  }

  /** False until the server's SETTINGS arrive, as they hold its stream limit, and a sent request cannot be recalled. */
  get hasRoom(): boolean {
    return this.calls.size < this.maxStreams && this.liveness?.state === "alive" && this.takesCalls;
  }

  get isInUse(): boolean {
    return this.hasQueuedCalls || this.calls.size > 0;
  }

  add(call: Http2Call, streamId = 0): void {
    this.calls.add(call);
    this.hasCarriedCalls = true;
    if (streamId >= LAST_STREAM_ID) this.isRetired = true;
  }

  remove(call: Http2Call): void {
    this.calls.delete(call);
    this.onStateChange();
  }

  /** Takes no more calls, and closes when the last one has ended. */
  retire(): void {
    this.isRetired = true;
    this.hasQueuedCalls = false;
    this.updateLifetime();
  }

  /** From now on, a reply that nobody is reading does not keep the process alive. */
  release(): void {
    this.isReleased = true;
    this.updateLifetime();
  }

  /** Deno holds a SETTINGS frame back until it next reads or writes. An empty read makes it send the frame. */
  flush(): void {
    if (process.versions.deno) setImmediate(() => this.socket?.emit("data", new Uint8Array()));
  }

  abandon(error?: Error): void {
    this.error ??= error;
    this.destroy();
    this.onStateChange();
  }

  onStateChange(): void {
    this.onChange();
    this.updateLifetime();
  }

  /** Keeps the process alive only for calls that need it, and closes a retired connection that has none. */
  updateLifetime(): void {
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

  /** Destroying a session only half-closes its socket. A stuck socket would keep the process alive for minutes. */
  private destroy(): void {
    this.session.destroy();
    this.socketController.abort();
  }

  private hasRunningCalls(): boolean {
    for (const call of this.calls) if (!call.isOver) return true;
    return false;
  }

  private isNeeded(): boolean {
    if (this.hasQueuedCalls) return true;
    for (const call of this.calls) if (!call.isOver && (call.isAwaited || !this.isReleased)) return true;
    return false;
  }
}

/**
 * Keeps the platform from closing a session straight after its "goaway" event. A closed session sends no pings, though
 * calls may run on it for hours, and Deno crashes if it closes one while it is still reading the server's preface.
 */
function holdOpen(session: ClientHttp2Session): void {
  const methods = ["close", "destroy"] as const;
  for (const name of methods) session[name] = () => {};
  queueMicrotask(() => {
    for (const name of methods) Reflect.deleteProperty(session, name);
  });
}
