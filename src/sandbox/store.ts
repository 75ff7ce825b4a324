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
export interface Entry {
  terms?: Terms;
  messages: Infer<typeof Message>[];
  /** Whoever holds the intent's one stream, and is told of each new message. */
  listener?: (message: Infer<typeof Message>) => void;
  webhookUrl?: string;
  submitted: boolean;
  user?: string;
}

const MAX_MESSAGES = 64;

/** The sandbox's memory. It is bounded: when it is full, the oldest intent or message goes. */
export class Store {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly maxIntents: number) {}

  find(id: string): Entry | undefined {
    return this.entries.get(id);
  }

  open(id: string): Entry {
    const entry = this.entries.get(id) ?? { messages: [], submitted: false };
    this.entries.set(id, entry);
    if (this.entries.size > this.maxIntents) this.entries.delete(this.entries.keys().next().value as string);
    return entry;
  }
}

/** The server allows one stream for each intent, and refuses the newcomer. */
export function takeStream(entry: Entry, listener: Entry["listener"]): void {
  if (entry.listener) throw new ServerError("aborted", "stream already exists");
  entry.listener = listener;
}

/** Adds a message, unless the same signed one is there already. Returns its id. */
export function post(
  { messages, listener }: Entry,
  message: InferInit<typeof Message>,
): { value: Uint8Array } | undefined {
  // The round trip lets go of the request's buffer, which the message's bytes fields are views of.
  const stored = Message.decode(
    Message.encode({ ...message, id: { value: crypto.getRandomValues(new Uint8Array(16)) } }),
  );
  const signature = stored.sendMessageRequestSignature?.value;
  const twin = messages.find(
    ({ sendMessageRequestSignature: other }) => signature && other && equalBytes(signature, other.value),
  );
  if (twin) return twin.id;
  if (messages.push(stored) > MAX_MESSAGES) messages.shift();
  listener?.(stored);
  return stored.id;
}
