export { type Client, type ClientOptions, createClient, type IntentStatus } from "../intents/client.ts";
export { codePaymentsJson } from "../intents/domain.ts";
export { IntentError } from "../intents/error.ts";
export { type Intent, type LoginOptions, loginIntent, type PaymentOptions, paymentIntent } from "../intents/intent.ts";
export { Keypair } from "../intents/keypair.ts";
export type { Signer } from "../intents/signer.ts";
export { verifyMessage } from "../intents/verify-message.ts";
export { type LoginClaims, type PaymentClaims, verifyWebhook } from "../intents/webhook.ts";
