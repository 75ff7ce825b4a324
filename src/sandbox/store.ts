import { equalBytes } from "../bytes/view.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { Message } from "../messages/message.ts";

/** What an intent asks for. Accounts are in base58. */
export interface Terms {
  destination?: string;
  currency?: string;
  amount?: number;
  fees?: { destination: string; basisPoints: number }[];
  domain?: string;
  verifier?: string;
}

/** All that is known about one rendezvous key. */
export interface Entry {
  terms?: Terms;
  messages: Infer<typeof Message>[];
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

/** Adds a message, unless the same signed one is there already. Returns its id. */
export function post({ messages }: Entry, message: InferInit<typeof Message>): { value: Uint8Array } | undefined {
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
  return stored.id;
}
