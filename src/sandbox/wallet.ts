import { fromBase58, toBase58 } from "../bytes/base58.ts";
import { utf8Encoder } from "../bytes/utf8.ts";
import type { SenderOptions } from "../envelope/sender.ts";
import { ServerError } from "../handler/error.ts";
import { type Address, readAddress } from "../intents/address.ts";
import { sha256 } from "../intents/ed25519.ts";
import { signJwt } from "../intents/jwt.ts";
import type { Keypair } from "../intents/keypair.ts";
import { timestampOf } from "../messages/time.ts";
import { claimsOf, type Delivery, deliver } from "./delivery.ts";
import { type Entry, post, type Store } from "./store.ts";

export interface Approval {
  /** Who logged in, if the intent has a login. */
  user?: string;
  /** How the webhook's call went, if one is registered. */
  webhook?: Delivery;
}

/** The payer's side. Each action throws a `ServerError` if the intent is unknown or was already submitted. */
export interface Wallet {
  scan(id: Address): Promise<void>;
  /** Scans if need be, submits the intent, logs the user in, and calls the webhook once. */
  approve(id: Address): Promise<Approval>;
  reject(id: Address): Promise<void>;
}

export function createWallet(store: Store, key: Keypair, send: SenderOptions["fetch"]): Wallet {
  function find(address: Address): [id: string, entry: Entry] {
    const id = toBase58(readAddress("intent id", address));
    const entry = store.find(id);
    if (!entry?.terms) throw new ServerError("not_found", `there is no intent ${id}`);
    if (entry.submitted) throw new ServerError("failed_precondition", `the intent ${id} was already submitted`);
    return [id, entry];
  }

  /** As with a real wallet, each domain sees an id of its own for the same person. */
  async function userAt(domain: string | undefined): Promise<string | undefined> {
    return domain && toBase58(await sha256(utf8Encoder.encode(`${key.address} ${domain}`)));
  }

  return {
    async scan(address) {
      scan(find(address)[1]);
    },

    async approve(address) {
      const user = await userAt(find(address)[1].terms?.domain);
      // Looked up again, as another approval may have come first in the meantime.
      const [id, entry] = find(address);
      scan(entry);
      entry.submitted = true;
      entry.user = user;
      post(entry, { kind: { case: "intentSubmitted", value: { intentId: { value: fromBase58(id) } } } });
      if (!entry.webhookUrl) return { user };
      const webhook = await deliver(entry.webhookUrl, await signJwt(claimsOf(id, entry), key), send);
      if (webhook.delivered) post(entry, { kind: { case: "webhookCalled", value: now() } });
      return { user, webhook };
    },

    async reject(address) {
      const [id, entry] = find(address);
      scan(entry);
      post(entry, {
        kind: entry.terms?.currency
          ? { case: "clientRejectedPayment", value: { intentId: { value: fromBase58(id) } } }
          : { case: "clientRejectedLogin", value: now() },
      });
    },
  };
}

function scan(entry: Entry): void {
  if (entry.messages.some(({ kind }) => kind?.case === "codeScanned")) return;
  post(entry, { kind: { case: "codeScanned", value: now() } });
}

function now(): { timestamp: ReturnType<typeof timestampOf> } {
  return { timestamp: timestampOf(Date.now()) };
}
