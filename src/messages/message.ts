// What a merchant, a wallet and the server say to each other about one intent.
import { enumeration, field, oneof, optional, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { Timestamp } from "../wkt/time.ts";
import { Domain, IntentId, MessageId, RendezvousKey, Signature, SolanaAccountId } from "./common.ts";

export const ExchangeData = message("code.ExchangeData", {
  currency: field(1, "string"),
  exchangeRate: field(2, "double"),
  nativeAmount: field(3, "double"),
  quarks: field(4, "uint64"),
});

export const ExchangeDataWithoutRate = message("code.ExchangeDataWithoutRate", {
  currency: field(1, "string"),
  nativeAmount: field(2, "double"),
});

export const AdditionalFeePayment = message("code.AdditionalFeePayment", {
  destination: field(1, SolanaAccountId),
  feeBps: field(2, "uint32"),
});

export const RequestToReceiveBill = message("code.RequestToReceiveBill", {
  requestorAccount: field(1, SolanaAccountId),
  exchangeData: oneof({
    exact: field(2, ExchangeData),
    partial: field(3, ExchangeDataWithoutRate),
  }),
  domain: field(4, Domain),
  verifier: field(5, SolanaAccountId),
  signature: field(6, Signature),
  rendezvousKey: field(7, RendezvousKey),
  additionalFees: repeated(8, AdditionalFeePayment),
});

export const RequestToLogin = message("code.RequestToLogin", {
  domain: field(1, Domain),
  verifier: field(4, SolanaAccountId),
  signature: field(5, Signature),
  rendezvousKey: field(6, RendezvousKey),
});

export const RequestToGrabBill = message("code.RequestToGrabBill", { requestorAccount: field(1, SolanaAccountId) });
export const CodeScanned = message("code.CodeScanned", { timestamp: field(1, Timestamp) });
export const WebhookCalled = message("code.WebhookCalled", { timestamp: field(1, Timestamp) });
export const ClientRejectedLogin = message("code.ClientRejectedLogin", { timestamp: field(4, Timestamp) });
export const ClientRejectedPayment = message("code.ClientRejectedPayment", { intentId: field(1, IntentId) });

export const IntentSubmitted = message("code.IntentSubmitted", {
  intentId: field(1, IntentId),
  // A large wallet message, kept as its bytes.
  metadata: optional(2, "bytes"),
});

export const AirdropType = enumeration("code.AirdropType", { UNKNOWN: 0, GIVE_FIRST_KIN: 1, GET_FIRST_KIN: 2 });

export const AirdropReceived = message("code.AirdropReceived", {
  airdropType: field(1, AirdropType),
  exchangeData: field(2, ExchangeData),
  timestamp: field(3, Timestamp),
});

export const Message = message("code.Message", {
  id: field(1, MessageId),
  sendMessageRequestSignature: field(3, Signature),
  kind: oneof({
    requestToGrabBill: field(2, RequestToGrabBill),
    airdropReceived: field(4, AirdropReceived),
    requestToReceiveBill: field(5, RequestToReceiveBill),
    codeScanned: field(6, CodeScanned),
    clientRejectedPayment: field(7, ClientRejectedPayment),
    intentSubmitted: field(8, IntentSubmitted),
    webhookCalled: field(9, WebhookCalled),
    requestToLogin: field(10, RequestToLogin),
    clientRejectedLogin: field(12, ClientRejectedLogin),
  }),
});
