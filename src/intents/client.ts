import { toBase58 } from "../bytes/base58.ts";
import { type ByteInput, equalBytes } from "../bytes/view.ts";
import { DEADLINE_ERRORS, EnvelopeError, invalidOption } from "../envelope/error.ts";
import { type CallOptions, signalOf } from "../envelope/sender.ts";
import { GetLoginForThirdPartyAppRequest, GetLoginForThirdPartyAppResult, Identity } from "../messages/identity.ts";
import {
  AckMessagesRequest,
  AckMessagesResult,
  Messaging,
  SendMessageRequest,
  SendMessageResult,
} from "../messages/messaging.ts";
import {
  GetStatusRequest,
  MicroPayment,
  RegisterWebhookRequest,
  RegisterWebhookResult,
} from "../messages/micro-payment.ts";
import { withDeadline } from "../support/deadline.ts";
import { checkOptions, checkPositive } from "../support/options.ts";
import { type Address, readAddress } from "./address.ts";
import { createCaller, expectOk, type RetryOptions } from "./caller.ts";
import { invalidInput } from "./error.ts";
import { firstOutcome, newMessages, type Outcome } from "./events.ts";
import { createFeed, poll } from "./feed.ts";
import { type Intent, type MessageKind, signMessage } from "./intent.ts";
import type { ReceivedMessage } from "./message-stream.ts";
import { CLIENT_KEYS, type ClientOptions, type WaitOptions } from "./options.ts";
import { publicKeyOf, type Signer, signed } from "./signer.ts";
import { checkWebhookUrl } from "./webhook.ts";

/** How far the payer has got with an intent. */
export interface IntentStatus {
  exists: boolean;
  codeScanned: boolean;
  intentSubmitted: boolean;
}

/** A client for the Code payments API, as `createClient` returns it. */
export interface Client {
  /** Registers an intent with the server. Sending the same unpaid intent again succeeds. */
  createIntent(intent: Intent, options?: CallOptions): Promise<{ id: string; clientSecret: string }>;
  /** Asks whether the intent exists, was scanned and was submitted. All three are false for an unknown id. */
  getStatus(id: Address, options?: CallOptions): Promise<IntentStatus>;
  /** Tells the server to POST to `url` when the intent is submitted. Throws if the result is not OK. */
  registerWebhook(id: Address, url: string | URL, options?: CallOptions): Promise<void>;
  /** Resolves to the id of the user who logged in, or undefined if nobody has logged in yet. */
  getUserId(id: Address, verifier: Signer, options?: CallOptions): Promise<string | undefined>;
  /** Yields each of the intent's live messages once, until you leave the loop or abort the signal. */
  messages(intent: Intent, options?: CallOptions): AsyncGenerator<ReceivedMessage, void, undefined>;
  /** Waits until the intent is submitted or rejected. A rejection is not final: the payer can still pay. */
  waitFor(intent: Intent, options?: WaitOptions): Promise<Outcome>;
  /** Signs and sends a message about the intent. Resolves to the message's id. */
  sendMessage(intent: Intent, kind: MessageKind, options?: CallOptions): Promise<Uint8Array>;
  /** Fetches every unacknowledged message, including the intent's own request. */
  pollMessages(intent: Intent, options?: CallOptions): Promise<ReceivedMessage[]>;
  /**
   * Acknowledges messages, which removes them for every reader. Acknowledging a CodeScanned message turns the status's
   * `codeScanned` back to false.
   */
  ackMessages(intent: Intent, messages: readonly ReceivedMessage[], options?: CallOptions): Promise<void>;
}

const MAX_ACKS = 1024;

/**
 * Creates a client for the Code payments API. Pass `url` or `transport`, as there is no default endpoint.
 * @example const code = createClient({ url }); await code.createIntent(intent);
 */
export function createClient(options: ClientOptions): Client {
  checkOptions(options, CLIENT_KEYS, invalidOption);
  const caller = createCaller(options);
  const feed = createFeed(caller, options);
  const { call } = caller;

  async function getStatus(id: Address, options?: CallOptions): Promise<IntentStatus> {
    const signal = signalOf(options);
    const body = GetStatusRequest.encode({ intentId: wrapId(id) });
    const { exists, codeScanned, intentSubmitted } = await call(MicroPayment.getStatus, body, { signal });
    return { exists, codeScanned, intentSubmitted };
  }

  async function send(request: Uint8Array, retryOptions: RetryOptions): Promise<Uint8Array | undefined> {
    const { result, messageId } = await call(Messaging.sendMessage, request, retryOptions);
    expectOk("take the message", SendMessageResult, result);
    return messageId?.value;
  }

  /** Whether this very request, and not another with its id, is on the server and was paid. */
  async function wasPaid(intent: Intent, signal: AbortSignal | undefined): Promise<boolean> {
    if (!(await getStatus(intent.id, { signal })).intentSubmitted) return false;
    const ours = SendMessageRequest.decode(intent.request).signature?.value;
    const stored = await poll(caller, intent.rendezvous, { signal });
    return stored.some(({ sendMessageRequestSignature: theirs }) => ours && theirs && equalBytes(ours, theirs.value));
  }

  return {
    getStatus,

    async createIntent(intent, options) {
      const signal = signalOf(options);
      const { id, clientSecret, request } = checkIntent(intent);
      let isUncertain = false;
      try {
        await send(request, { signal, onUncertain: () => (isUncertain = true) });
      } catch (error) {
        // The attempt whose reply was lost may have been paid already, and then the retry is refused.
        const refused = error instanceof EnvelopeError && error.code === "remote";
        if (!(isUncertain && refused && (await wasPaid(intent, signal)))) throw error;
      }
      return { id, clientSecret };
    },

    async registerWebhook(id, url, options) {
      const signal = signalOf(options);
      const body = RegisterWebhookRequest.encode({ intentId: wrapId(id), url: checkWebhookUrl(url) });
      let isUncertain = false;
      const onUncertain = () => (isUncertain = true);
      const { result } = await call(MicroPayment.registerWebhook, body, { signal, onUncertain });
      // The earlier attempt registered the webhook, and only its reply was lost.
      if (isUncertain && result === RegisterWebhookResult.values.ALREADY_REGISTERED) return;
      expectOk("register the webhook", RegisterWebhookResult, result);
    },

    async getUserId(id, verifier, options) {
      const signal = signalOf(options);
      const codec = GetLoginForThirdPartyAppRequest;
      const body = codec.encode(
        await signed(codec, verifier, { intentId: wrapId(id), verifier: publicKeyOf(verifier) }),
      );
      const { result, userId } = await call(Identity.getLoginForThirdPartyApp, body, { signal });
      if (result === GetLoginForThirdPartyAppResult.values.NO_USER_LOGGED_IN) return undefined;
      expectOk("give the user", GetLoginForThirdPartyAppResult, result);
      if (userId?.value.length !== 32) throw new EnvelopeError("invalid-reply", "the reply says OK but names no user");
      return toBase58(userId.value);
    },

    messages(intent, options) {
      const signal = signalOf(options);
      return newMessages(feed(checkIntent(intent).rendezvous, signal), signal);
    },

    async waitFor(intent, options) {
      checkOptions(options, ["timeoutMs"], invalidOption);
      const { timeoutMs = Number.POSITIVE_INFINITY } = options ?? {};
      checkPositive("timeoutMs", timeoutMs, invalidOption);
      const { id, rendezvous } = checkIntent(intent);
      return withDeadline(timeoutMs, signalOf(options), DEADLINE_ERRORS, (signal) =>
        firstOutcome(feed(rendezvous, signal), async () => (await getStatus(id, { signal })).intentSubmitted),
      );
    },

    async sendMessage(intent, kind, options) {
      const signal = signalOf(options);
      const id = await send(await signMessage(checkIntent(intent).rendezvous, kind), { signal });
      if (!id) throw new EnvelopeError("invalid-reply", "the reply says OK but has no message id");
      return id;
    },

    pollMessages: async (intent, options) =>
      poll(caller, checkIntent(intent).rendezvous, { signal: signalOf(options) }),

    async ackMessages(intent, messages, options) {
      const signal = signalOf(options);
      const rendezvousKey = publicKeyOf(checkIntent(intent).rendezvous);
      if (!Array.isArray(messages)) throw invalidInput("expected a list of messages to acknowledge");
      const ids = messages.map((message): { value?: ByteInput } => message?.id ?? {});
      for (let start = 0; start < ids.length; start += MAX_ACKS) {
        const body = AckMessagesRequest.encode({ rendezvousKey, messageIds: ids.slice(start, start + MAX_ACKS) });
        expectOk("acknowledge", AckMessagesResult, (await call(Messaging.ackMessages, body, { signal })).result);
      }
    },
  };
}

function wrapId(id: Address): { value: Uint8Array } {
  return { value: readAddress("intent id", id) };
}

function checkIntent(intent: Intent): Intent {
  if (typeof intent?.rendezvous?.sign === "function") return intent;
  throw invalidInput("expected an intent from paymentIntent or loginIntent; was it awaited?");
}
