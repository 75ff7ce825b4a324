import { fromBase58, toBase58 } from "../bytes/base58.ts";
import { encodeUtf8 } from "../bytes/utf8.ts";
import type { SenderOptions } from "../envelope/sender.ts";
import { ensure, invalidArgument, ServerError } from "../grpc/server-error.ts";
import { type Address, readAddress } from "../intents/address.ts";
import { sha256 } from "../intents/ed25519.ts";
import { signJwt } from "../intents/jwt.ts";
import type { Keypair } from "../intents/keypair.ts";
import { timestampNow } from "../messages/time.ts";
import { checkOptions } from "../support/options.ts";
import type { ShouldInject } from "./faults.ts";
import { addMessage, type IntentRecord, type Store, takeStream } from "./store.ts";
import { claimsOf, type Delivery, deliver } from "./webhook.ts";

/** What the sandbox's `approve` returns: the user who logged in, and the webhook's delivery. */
export interface Approval {
  /** The id of the user who logged in, if the intent has a login. */
  user?: string;
  /** The result of calling the webhook, if one is registered. */
  webhook?: Delivery;
}

/** Options for the sandbox's `approve`. */
export interface ApproveOptions {
  /** Pass false to pay, but decline the login that comes with the payment. */
  login?: boolean;
}

/** The payer's actions. Each throws a `ServerError` if the intent is unknown or was already submitted. */
export interface Wallet {
  scan(id: Address): Promise<void>;
  /** Scans the intent if it is not yet scanned, submits it, logs the user in, and calls the webhook. */
  approve(id: Address, options?: ApproveOptions): Promise<Approval>;
  reject(id: Address): Promise<void>;
}

/** Lets a test trigger what the payer's browser and Code's server would do on their own. */
export interface Triggers {
  /** Calls the webhook of a submitted intent again, as the server does when it has not seen a 200. */
  redeliver(id: Address): Promise<Delivery>;
  /** Takes the intent's only stream, as the payer's browser does. Throws if the stream is already taken. */
  holdStream(id: Address): Promise<void>;
  /** Releases a stream that `holdStream` took. */
  releaseStream(id: Address): Promise<void>;
}

export function createWallet(
  store: Store,
  key: Keypair,
  send: SenderOptions["fetch"],
  shouldInject: ShouldInject,
): Wallet & Triggers {
  function find(address: Address): [id: string, record: IntentRecord] {
    const id = toBase58(readAddress("intent id", address));
    const record = store.find(id);
    if (!record?.terms) throw new ServerError("not_found", `there is no intent ${id}`);
    return [id, record];
  }

  function findUnpaid(address: Address): [id: string, record: IntentRecord] {
    const [id, record] = find(address);
    if (record.submitted) throw new ServerError("failed_precondition", `the intent ${id} was already submitted`);
    return [id, record];
  }

  async function callWebhook(id: string, record: IntentRecord, url: string): Promise<Delivery> {
    const delivery = await deliver(url, await signJwt(claimsOf(id, record), key), send);
    if (delivery.delivered) {
      addMessage(record, { kind: { case: "webhookCalled", value: { timestamp: timestampNow() } } });
    }
    return delivery;
  }

  /** As with a real wallet, each domain sees an id of its own for the same person. */
  async function userAt(domain: string | undefined): Promise<string | undefined> {
    return domain && toBase58(await sha256(encodeUtf8(`${key.address} ${domain}`)));
  }

  return {
    async scan(address) {
      scan(findUnpaid(address)[1]);
    },

    async approve(address, options) {
      checkOptions(options, ["login"], invalidArgument);
      const { login = true } = options ?? {};
      ensure(typeof login === "boolean", "login must be true or false");
      const { terms } = findUnpaid(address)[1];
      ensure(login || terms?.currency, "a login with no payment is declined with reject");
      const user = login && terms?.verifier ? await userAt(terms.domain) : undefined;
      // Looked up again, as another approval may have come first in the meantime.
      const [id, record] = findUnpaid(address);
      scan(record);
      record.submitted = true;
      record.user = user;
      addMessage(record, { kind: { case: "intentSubmitted", value: { intentId: { value: fromBase58(id) } } } });
      if (!record.webhookUrl) return { user };
      const isRepeated = shouldInject("repeatedWebhooks");
      const webhook = await callWebhook(id, record, record.webhookUrl);
      if (isRepeated) await callWebhook(id, record, record.webhookUrl);
      return { user, webhook };
    },

    async reject(address) {
      const [id, record] = findUnpaid(address);
      scan(record);
      addMessage(record, {
        kind: record.terms?.currency
          ? { case: "clientRejectedPayment", value: { intentId: { value: fromBase58(id) } } }
          : { case: "clientRejectedLogin", value: { timestamp: timestampNow() } },
      });
    },

    async redeliver(address) {
      const [id, record] = find(address);
      if (!record.submitted) throw new ServerError("failed_precondition", `the intent ${id} was not submitted`);
      if (!record.webhookUrl) throw new ServerError("failed_precondition", `the intent ${id} has no webhook`);
      return callWebhook(id, record, record.webhookUrl);
    },

    async holdStream(address) {
      takeStream(find(address)[1], payersBrowser);
    },

    async releaseStream(address) {
      const [, record] = find(address);
      if (record.listener === payersBrowser) record.listener = undefined;
    },
  };
}

/** Holds a stream, and ignores its messages. */
function payersBrowser(): void {}

function scan(record: IntentRecord): void {
  if (record.messages.some(({ kind }) => kind?.case === "codeScanned")) return;
  addMessage(record, { kind: { case: "codeScanned", value: { timestamp: timestampNow() } } });
}
