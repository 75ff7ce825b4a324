export { type Client, type ClientOptions, createClient, type IntentStatus } from "./client.ts";
export { codePaymentsJson } from "./domain.ts";
export { IntentError } from "./error.ts";
export { type Intent, type LoginOptions, loginIntent, type PaymentOptions, paymentIntent } from "./intent.ts";
export { Keypair } from "./keypair.ts";
export type { Signer } from "./signer.ts";
export { verifyMessage } from "./verify-message.ts";
export { type LoginClaims, type PaymentClaims, verifyWebhook } from "./webhook.ts";
