// The Code API's unary methods, over a store in memory.
import { fromBase58 } from "../bytes/base58.ts";
import { toHex } from "../bytes/hex.ts";
import type { Codec } from "../codec/types.ts";
import { ensure, ServerError } from "../grpc/server-error.ts";
import { isSigned } from "../intents/verify-message.ts";
import { GetLoginForThirdPartyAppRequest, GetLoginForThirdPartyAppResult, Identity } from "../messages/identity.ts";
import { Message } from "../messages/message.ts";
import { Messaging, PollMessagesRequest } from "../messages/messaging.ts";
import type { Method } from "../messages/method.ts";
import { MicroPayment, RegisterWebhookResult } from "../messages/micro-payment.ts";
import type { Dispatch } from "../proxy/http.ts";
import { isAllowedWebhookUrl } from "./host-names.ts";
import { authenticate, readRequest, refuseRequest, requireField } from "./request.ts";
import { addMessage, type Store } from "./store.ts";
import { checkUnchanged, checkVerifier, type Policy, readTerms } from "./terms.ts";

/** The largest real message, a payment with a login and three fees, is about half of this. */
const MAX_MESSAGE_BYTES = 1024;
const SERVER_KINDS = ["intentSubmitted", "webhookCalled", "airdropReceived"];

type MethodHandler = [name: string, answer: (body: Uint8Array) => Promise<Uint8Array>];

export function createSequencer(store: Store, policy: Policy): Dispatch {
  const routes = new Map([
    route(Messaging.sendMessage, async ({ message, rendezvousKey, signature }) => {
      const id = requireField("rendezvous_key", rendezvousKey);
      requireField("signature", signature);
      ensure(message?.kind, "the message has no kind");
      ensure(!message.id && !message.sendMessageRequestSignature, "only the server sets a message's fields 1 and 3");
      ensure(Message.encode(message).length <= MAX_MESSAGE_BYTES, `the message is over ${MAX_MESSAGE_BYTES} bytes`);
      await authenticate(isSigned(Message, rendezvousKey, message, signature));
      const { kind } = message;
      ensure(!SERVER_KINDS.includes(kind.case), `only the server sends ${kind.case}`);
      if (kind.case === "requestToGrabBill") requireField("requestor_account", kind.value.requestorAccount);
      if (kind.case === "clientRejectedPayment") {
        ensure(requireField("intent_id", kind.value.intentId) === id, `the rejection's intent_id must be ${id}`);
      }
      if (kind.case === "codeScanned" || kind.case === "clientRejectedLogin") {
        ensure(kind.value.timestamp, "timestamp is missing");
      }
      const terms = await readTerms(message, id, policy);

      // Nothing is awaited from here on, so two requests for one id cannot both be the first.
      const record = store.open(id);
      if (terms) {
        ensure(!record.submitted, "this intent was already submitted");
        checkUnchanged(record.terms ?? terms, terms);
        record.terms = terms;
      }
      return { messageId: addMessage(record, { ...message, sendMessageRequestSignature: signature }) };
    }),

    route(Messaging.pollMessages, async ({ signature, ...request }) => {
      const id = requireField("rendezvous_key", request.rendezvousKey);
      requireField("signature", signature);
      await authenticate(isSigned(PollMessagesRequest, request.rendezvousKey, request, signature));
      return { messages: store.find(id)?.messages };
    }),

    route(Messaging.ackMessages, async ({ rendezvousKey, messageIds }) => {
      const record = store.find(requireField("rendezvous_key", rendezvousKey));
      ensure(messageIds.length >= 1 && messageIds.length <= 1024, "message_ids must have 1 to 1,024 items");
      const acknowledged = new Set(messageIds.map(({ value }) => toHex(value)));
      if (record) record.messages = record.messages.filter(({ id }) => !(id && acknowledged.has(toHex(id.value))));
      return {};
    }),

    route(MicroPayment.getStatus, async ({ intentId }) => {
      const record = store.find(requireField("intent_id", intentId));
      if (!record?.terms) return {};
      const codeScanned = record.messages.some(({ kind }) => kind?.case === "codeScanned");
      return { exists: true, codeScanned, intentSubmitted: record.submitted };
    }),

    route(MicroPayment.registerWebhook, async ({ intentId, url }) => {
      const results = RegisterWebhookResult.values;
      const record = store.find(requireField("intent_id", intentId));
      ensure(url.length >= 1 && url.length <= 1024, "url must have 1 to 1,024 characters");
      if (!isAllowedWebhookUrl(url)) return { result: results.INVALID_URL };
      if (!record?.terms) return { result: results.REQUEST_NOT_FOUND };
      if (record.submitted) return { result: results.INTENT_EXISTS };
      if (record.webhookUrl) return { result: results.ALREADY_REGISTERED };
      record.webhookUrl = url;
      return {};
    }),

    route(Identity.getLoginForThirdPartyApp, async ({ signature, ...request }) => {
      const results = GetLoginForThirdPartyAppResult.values;
      const id = requireField("intent_id", request.intentId);
      const verifier = requireField("verifier", request.verifier);
      requireField("signature", signature);
      await authenticate(isSigned(GetLoginForThirdPartyAppRequest, request.verifier, request, signature));
      const record = store.find(id);
      if (!record?.terms) return { result: results.REQUEST_NOT_FOUND };
      if (!record.terms.verifier) return { result: results.LOGIN_NOT_SUPPORTED };
      checkVerifier(record.terms, verifier, policy, "unauthenticated");
      return record.user ? { userId: { value: fromBase58(record.user) } } : { result: results.NO_USER_LOGGED_IN };
    }),
  ]);

  return async ({ service, method, body }) => {
    const name = `${service}.${method}`;
    const answer = routes.get(name);
    if (answer) return answer(body).catch(refuseRequest);
    const known = [...routes.keys()].join(", ");
    throw new ServerError("unimplemented", `the sandbox has no ${name.slice(0, 100)}; it has ${known}`);
  };
}

function route<Request, Reply>(
  { service, method, request, response }: Method<Codec<Request, never>, Codec<unknown, Reply>>,
  handle: (request: Request) => Promise<NoInfer<Reply>>,
): MethodHandler {
  return [`${service}.${method}`, async (body) => response.encode(await handle(readRequest(request, body)))];
}
