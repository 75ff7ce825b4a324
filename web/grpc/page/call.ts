// One call: what was asked, and what has come back so far.
import { fromBase64, toBase64 } from "../../../src/bytes/base64.ts";
import type { CallEvent, Pairs, Status } from "../../../src/cli/ui/protocol.ts";
import { STATUS_NAMES } from "../../../src/grpc/error.ts";
import { ask, streamCall } from "./api.ts";

/** An endless stream keeps only its latest messages, within both of these limits. */
const MAX_MESSAGES = 500;
const MAX_BYTES = 16 * 1024 * 1024;

/** All that is needed to make a call again, or to write it as a command. */
export interface CallPlan {
  path: string;
  /** The requests are in the numbered notation, and not in JSON. */
  isNumbered: boolean;
  streamsRequests: boolean;
  metadata: Pairs;
  deadline: string;
  /** The text of each request, as the user wrote it. */
  requests: string[];
}

export interface EncodedRequest {
  text: string;
  bytes: Uint8Array;
}

export interface CallMessage {
  bytes: Uint8Array;
  /** Counted from 1, among the requests or among the replies. */
  number: number;
  /** The time since the start of the call. */
  atMs: number;
  /** What the user wrote. It is set only for a request. */
  text?: string;
  isMasked?: boolean;
}

export class TrackedCall {
  startedAt = Date.now();
  durationMs = 0;
  status: Status | undefined;
  headers: Pairs | undefined;
  trailers: Pairs | undefined;
  readonly messages: CallMessage[] = [];
  replyCount = 0;
  droppedCount = 0;
  /** The total size of `messages`, in bytes. */
  byteCount = 0;
  /** Whether more requests can be sent. */
  isOpen = false;
  /** True for a call that was restored after a reload. Its messages were not stored. */
  isRestored = false;
  private readonly canceling = new AbortController();
  private id = 0;
  /** Resolves when the call has started and every earlier request is delivered, which keeps the requests in order. */
  private delivered: Promise<unknown> = Promise.resolve();

  constructor(
    readonly plan: CallPlan,
    private readonly onChange: () => void,
  ) {}

  /** Without a request, the call stays open for `send`. */
  start(request?: EncodedRequest): void {
    const { path, metadata, deadline } = this.plan;
    this.isOpen = request === undefined;
    if (request) this.record(request);
    this.delivered = new Promise<void>((onStarted) => {
      const start = { path, metadata, deadline, request: request && toBase64(request.bytes) };
      const onEvent = (event: CallEvent): void => {
        this.receive(event);
        onStarted();
      };
      streamCall(start, this.canceling.signal, onEvent)
        .catch((error) => this.fail("unknown", error.message))
        .finally(onStarted);
    });
    this.onChange();
  }

  send(request: EncodedRequest): void {
    this.record(request);
    this.deliver("send", { request: toBase64(request.bytes) });
  }

  endRequests(): void {
    this.isOpen = false;
    this.deliver("end", {});
  }

  cancel(): void {
    this.fail("canceled", "you canceled the call");
  }

  /** A request that cannot be delivered ends the call, as the later ones would arrive without it. */
  private deliver(route: string, body: object): void {
    this.delivered = this.delivered
      .then(() => this.status || ask(route, { id: this.id, ...body }))
      .catch((error) => this.fail("canceled", error.message));
    this.onChange();
  }

  private receive(event: CallEvent): void {
    if (this.status) return;
    if (event.kind === "started") {
      this.id = event.id;
    } else if (event.kind === "status") {
      this.finish(event.status);
    } else if (event.kind !== "reply") {
      this[event.kind] = event.pairs;
    } else {
      this.keep({
        bytes: fromBase64(event.bytes),
        number: ++this.replyCount,
        atMs: this.elapsedMs(),
        isMasked: event.isMasked,
      });
    }
    this.onChange();
  }

  private record({ text, bytes }: EncodedRequest): void {
    this.keep({ bytes, text, number: this.plan.requests.push(text), atMs: this.elapsedMs() });
  }

  private keep(message: CallMessage): void {
    const { messages } = this;
    messages.push(message);
    this.byteCount += message.bytes.length;
    while (messages.length > MAX_MESSAGES || (this.byteCount > MAX_BYTES && messages.length > 2)) {
      this.byteCount -= (messages.shift() as CallMessage).bytes.length;
      this.droppedCount++;
    }
  }

  private fail(name: (typeof STATUS_NAMES)[number], message: string): void {
    if (this.status) return;
    this.finish({ code: STATUS_NAMES.indexOf(name), message, source: "client", details: [] });
    this.canceling.abort();
    this.onChange();
  }

  private finish(status: Status): void {
    this.status = status;
    this.isOpen = false;
    this.durationMs = this.elapsedMs();
  }

  private elapsedMs(): number {
    return Date.now() - this.startedAt;
  }
}

/** As the gRPC specification spells it, such as "NOT_FOUND". */
export function statusNameOf({ code }: Status): string {
  return STATUS_NAMES[code].replace("canceled", "cancelled").toUpperCase();
}
