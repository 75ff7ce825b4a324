// What a merchant, a wallet and the server say to each other about one intent.
import { enumeration, field, oneof, optional, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { Timestamp } from "../wkt/time.ts";
import { Domain, IntentId, MessageId, RendezvousKey, Signature, SolanaAccountId } from "./common.ts";

/** An amount in a currency, with its exchange rate and its value in quarks. */
export const ExchangeData = message("code.ExchangeData", {
  currency: field(1, "string"),
  exchangeRate: field(2, "double"),
  nativeAmount: field(3, "double"),
  quarks: field(4, "uint64"),
});

/** An amount in a currency, with the exchange rate left open. */
export const ExchangeDataWithoutRate = message("code.ExchangeDataWithoutRate", {
  currency: field(1, "string"),
  nativeAmount: field(2, "double"),
});

/** A share of a payment, in basis points, that goes to another account. */
export const AdditionalFeePayment = message("code.AdditionalFeePayment", {
  destination: field(1, SolanaAccountId),
  feeBps: field(2, "uint32"),
});

/** Asks the payer for a payment. */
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

/** Asks the user to log in to a domain. */
export const RequestToLogin = message("code.RequestToLogin", {
  domain: field(1, Domain),
  verifier: field(4, SolanaAccountId),
  signature: field(5, Signature),
  rendezvousKey: field(6, RendezvousKey),
});

/** Asks for a scanned bill to be paid to an account. */
export const RequestToGrabBill = message("code.RequestToGrabBill", { requestorAccount: field(1, SolanaAccountId) });
/** Reports that the payer has scanned the intent's code. */
export const CodeScanned = message("code.CodeScanned", { timestamp: field(1, Timestamp) });
/** Reports that the server has called the intent's webhook. */
export const WebhookCalled = message("code.WebhookCalled", { timestamp: field(1, Timestamp) });
/** Reports that the user has declined the login. */
export const ClientRejectedLogin = message("code.ClientRejectedLogin", { timestamp: field(4, Timestamp) });
/** Reports that the payer has declined the payment. */
export const ClientRejectedPayment = message("code.ClientRejectedPayment", { intentId: field(1, IntentId) });

/** Reports that the payer's wallet has submitted the intent. */
export const IntentSubmitted = message("code.IntentSubmitted", {
  intentId: field(1, IntentId),
  // A large wallet message, kept as its bytes.
  metadata: optional(2, "bytes"),
});

/** The reason for an airdrop. */
export const AirdropType = enumeration("code.AirdropType", { UNKNOWN: 0, GIVE_FIRST_KIN: 1, GET_FIRST_KIN: 2 });

/** Reports that a user has received an airdrop from Code. */
export const AirdropReceived = message("code.AirdropReceived", {
  airdropType: field(1, AirdropType),
  exchangeData: field(2, ExchangeData),
  timestamp: field(3, Timestamp),
});

/** One message in an intent's stream, whose `kind` holds a request or a report. */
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
