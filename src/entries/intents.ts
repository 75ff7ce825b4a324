export type { CallOptions } from "../envelope/sender.ts";
export type { Address } from "../intents/address.ts";
export type { Amount } from "../intents/amount.ts";
export { type Client, createClient, type IntentStatus } from "../intents/client.ts";
export { codePaymentsJson } from "../intents/domain.ts";
export { IntentError, type IntentErrorCode } from "../intents/error.ts";
export type { Outcome } from "../intents/events.ts";
export type { Fee } from "../intents/fees.ts";
export type { DirectTransport } from "../intents/grpc-sender.ts";
export {
  type Intent,
  type Login,
  type LoginOptions,
  loginIntent,
  type MessageKind,
  type PaymentOptions,
  paymentIntent,
} from "../intents/intent.ts";
export { Keypair } from "../intents/keypair.ts";
export type { ReceivedMessage } from "../intents/message-stream.ts";
export type { ClientOptions, WaitOptions } from "../intents/options.ts";
export type { NonceOptions } from "../intents/payload.ts";
export type { Signer } from "../intents/signer.ts";
export { verifyMessage } from "../intents/verify-message.ts";
export {
  type LoginClaims,
  type Order,
  type PaymentClaims,
  verifyWebhook,
  type WebhookOptions,
} from "../intents/webhook.ts";
export type { Socket } from "../support/socket.ts";
