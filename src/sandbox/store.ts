import { equalBytes } from "../bytes/view.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { ServerError } from "../grpc/server-error.ts";
import { Message } from "../messages/message.ts";

/** What an intent asks for. Accounts are in base58. */
export interface Terms {
  destination?: string;
  currency?: string;
  amount?: number;
  fees?: { destination: string; basisPoints: number }[];
  /** The last two labels, which is all that the server keeps. */
  domain?: string;
  /** Only with a login. A payment may name a domain without one. */
  verifier?: string;
}

/** All that is known about one rendezvous key. */
export interface IntentRecord {
  terms?: Terms;
  messages: Infer<typeof Message>[];
  /** Set while the intent's only stream is open. It is called with each new message. */
  listener?: (message: Infer<typeof Message>) => void;
  /** When the open stream counts as gone. A worker that cancels a request runs none of its cleanup. */
  streamExpiresAt?: number;
  webhookUrl?: string;
  submitted: boolean;
  user?: string;
}

const MAX_MESSAGES = 64;

/** The sandbox's memory. It is bounded: when it is full, the oldest intent or message is dropped. */
export class Store {
  private readonly records = new Map<string, IntentRecord>();

  constructor(private readonly maxIntents: number) {}

  find(id: string): IntentRecord | undefined {
    return this.records.get(id);
  }

  open(id: string): IntentRecord {
    const record = this.records.get(id) ?? { messages: [], submitted: false };
    this.records.set(id, record);
    if (this.records.size > this.maxIntents) this.records.delete(this.records.keys().next().value as string);
    return record;
  }
}

/** The server allows one stream for each intent, and refuses a second one. */
export function takeStream(
  record: IntentRecord,
  listener: IntentRecord["listener"],
  lifetimeMs = Number.POSITIVE_INFINITY,
): void {
  const { streamExpiresAt = 0 } = record;
  if (record.listener && Date.now() < streamExpiresAt) throw new ServerError("aborted", "stream already exists");
  record.listener = listener;
  record.streamExpiresAt = Date.now() + lifetimeMs;
}

/** Adds a message, unless the same signed one is there already. Returns its id. */
export function addMessage(
  { messages, listener }: IntentRecord,
  message: InferInit<typeof Message>,
): { value: Uint8Array } | undefined {
  // The bytes fields are views of the request's buffer. Copying them lets that buffer be freed.
  const stored = Message.decode(
    Message.encode({ ...message, id: { value: crypto.getRandomValues(new Uint8Array(16)) } }),
  );
  const signature = stored.sendMessageRequestSignature?.value;
  const duplicate = messages.find(
    ({ sendMessageRequestSignature: other }) => signature && other && equalBytes(signature, other.value),
  );
  if (duplicate) return duplicate.id;
  if (messages.push(stored) > MAX_MESSAGES) messages.shift();
  listener?.(stored);
  return stored.id;
}
