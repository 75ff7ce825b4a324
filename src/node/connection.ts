// One HTTP/2 connection for all the calls of a transport.
import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  connect,
  constants,
  type OutgoingHttpHeaders,
  type SecureClientSessionOptions,
} from "node:http2";

/** How much a stream may have in flight, and so the most that a slow reader holds. HTTP/2's own 64 kB starves long links. */
const WINDOW_BYTES = 1_048_576;

interface Session {
  session: ClientHttp2Session;
  calls: number;
  /** Whether the server has spoken HTTP/2. */
  greeted: boolean;
  error?: Error;
}

export interface OpenStream {
  stream: ClientHttp2Stream;
  connection: Readonly<Session>;
  cancel(): void;
}

export class Connection {
  private current: Session | undefined;

  constructor(
    private readonly url: URL,
    private readonly options: SecureClientSessionOptions,
    private readonly connectTimeoutMs: number,
  ) {}

  request(headers: OutgoingHttpHeaders, isUpload: boolean): OpenStream {
    if (!this.current || this.current.session.closed || this.current.session.destroyed) this.current = this.connect();
    const connection = this.current;
    // `close` would end an upload before it resets it, and the server could take what it got so far for the whole.
    const controller = isUpload ? new AbortController() : undefined;
    const stream = connection.session.request(headers, { signal: controller?.signal });
    const cancel = (): void => {
      if (!stream.closed) controller ? controller.abort() : stream.close(constants.NGHTTP2_CANCEL);
      // A closed stream is let go only once it has been read.
      stream.resume();
    };
    // Only running calls keep the process alive.
    if (connection.calls++ === 0) connection.session.ref();
    stream.once("close", () => --connection.calls === 0 && connection.session.unref());
    return { stream, connection, cancel };
  }

  close(): void {
    const { session, calls } = this.current ?? {};
    this.current = undefined;
    // Closing at once would refuse the calls that still wait for the connection.
    if (calls && session?.connecting) session.once("connect", () => setImmediate(() => session.close()));
    else session?.close();
  }

  private connect(): Session {
    // The memory limit counts what waits to be sent, which one large request would pass.
    const session = connect(this.url.origin, {
      ...this.options,
      maxSessionMemory: 4096,
      settings: { enablePush: false, initialWindowSize: WINDOW_BYTES },
    });
    const connection: Session = { session, calls: 0, greeted: false };
    const timer = setTimeout(
      () => session.destroy(new Error(`no answer in ${this.connectTimeoutMs} ms (connectTimeoutMs)`)),
      this.connectTimeoutMs,
    );
    timer.unref();
    session.unref();
    session.once("connect", () => session.destroyed || session.setLocalWindowSize(16 * WINDOW_BYTES));
    session.once("remoteSettings", () => {
      connection.greeted = true;
      clearTimeout(timer);
    });
    session.once("close", () => clearTimeout(timer));
    session.once("goaway", () => {
      if (this.current === connection) this.current = undefined;
    });
    // Its streams fail too, and they tell the callers.
    session.on("error", (error) => {
      connection.error = error;
    });
    return connection;
  }
}
