import { toBase58 } from "../bytes/base58.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type ByteInput, viewOf } from "../bytes/view.ts";
import { describe } from "../support/describe.ts";
import { checkOnlyOptions, urlText } from "../support/options.ts";
import { type Address, readAddress } from "./address.ts";
import { type Amount, readHundredths } from "./amount.ts";
import { readCurrency } from "./currency.ts";
import { IntentError, invalidInput } from "./error.ts";
import { invalidToken, verifyJwt } from "./jwt.ts";

/** The key that Code's documentation gives for its webhooks. */
const CODE_KEY = "codeHy87wGD5oMRLG75qKqsSi1vWE3oxNyYmXo5F9YR";

/** The server takes a payment whose amount is this close to the request's, and the claim is the payer's own number. */
const AMOUNT_TOLERANCE = 0.0001;

/** The claims of a webhook for a payment. */
export interface PaymentClaims {
  intent: string;
  /** In upper case. */
  currency: string;
  /** The payer's wallet computes this, so 1.99 may arrive as 1.9899999999999998. Check it with `expect`. */
  amount: number;
  exchangeRate: number;
  quarks: number;
  /** In quarks (100,000 make one kin), including Code's own fee. It is 0 if the token has no such claim. */
  fees: number;
  destination: string;
  state: "SUBMITTED";
  /** The user's id, if the payment has a login and the payer accepted it. */
  user?: string;
}

/** The claims for a login without a payment. They do not say which intent the login answers. */
export interface LoginClaims {
  user: string;
  intent?: undefined;
}

/** The order that you expect a webhook to be about. Each given field must match, and the amount within 0.0001. */
export interface Order {
  intent?: Address;
  destination?: Address;
  currency?: string;
  amount?: Amount;
}

/** Options for `verifyWebhook`. */
export interface WebhookOptions {
  /** The key that signs webhooks. The default is Code's. For a sandbox, pass `sandbox.publicKey`. */
  publicKey?: Address;
  expect?: Order;
}

const PAYMENT_CLAIMS = {
  intent: "string",
  currency: "string",
  amount: "number",
  exchangeRate: "number",
  quarks: "number",
  fees: "number",
  destination: "string",
};

/**
 * Verifies the body of a webhook request, and returns its claims. A genuine token never expires and may be for another
 * merchant's payment. So pass your order as `expect`, and handle each intent only once.
 * @example await verifyWebhook(await request.text(), { expect: { intent, destination, currency, amount } })
 */
export function verifyWebhook(
  token: string | ByteInput,
  options: WebhookOptions & { expect: Order },
): Promise<PaymentClaims>;
export function verifyWebhook(
  token: string | ByteInput,
  options?: WebhookOptions,
): Promise<PaymentClaims | LoginClaims>;
export async function verifyWebhook(
  token: string | ByteInput,
  options: WebhookOptions = {},
): Promise<PaymentClaims | LoginClaims> {
  checkOnlyOptions(options, ["publicKey", "expect"], invalidInput);
  const bytes = viewOf(token);
  const text = bytes ? decodeUtf8Leniently(bytes) : token;
  if (typeof text !== "string") {
    throw invalidToken(`expected the request's body as text or bytes, found ${describe(token)}`);
  }
  const claims = readClaims(await verifyJwt(text.trim(), readAddress("publicKey", options.publicKey ?? CODE_KEY)));
  // An `expect` that is undefined is an order that was not found, and must not switch the comparison off.
  if ("expect" in options) compare(claims, options.expect as Order);
  return claims;
}

export function isWebhookUrl(url: string): boolean {
  return url.length <= 1024 && /^https?:\/\/\S+$/i.test(url) && URL.canParse(url);
}

export function checkWebhookUrl(url: string | URL): string {
  if (isWebhookUrl(urlText(url))) return urlText(url);
  throw new IntentError("invalid-url", "a webhook's URL must be http or https, and at most 1,024 characters");
}

function readClaims(claims: Record<string, unknown>): PaymentClaims | LoginClaims {
  const isPayment = !("user" in claims) || Object.keys(PAYMENT_CLAIMS).some((name) => name in claims);
  // The token in Code's own documentation has no fees.
  if (isPayment && !("fees" in claims)) claims.fees = 0;
  const types = { ...(isPayment && PAYMENT_CLAIMS), ...("user" in claims && { user: "string" }) };
  for (const [name, type] of Object.entries(types)) {
    if (typeof claims[name] !== type) {
      throw invalidToken(`expected a ${type} as its "${name}", found ${describe(claims[name])}`);
    }
  }
  if (isPayment && claims.state !== "SUBMITTED") throw invalidToken('its "state" is not SUBMITTED');
  return claims as unknown as PaymentClaims | LoginClaims;
}

function compare(claims: PaymentClaims | LoginClaims, order: Order): void {
  const readers = {
    intent: () => toBase58(readAddress("expect.intent", order.intent as Address)),
    destination: () => toBase58(readAddress("expect.destination", order.destination as Address)),
    currency: () => readCurrency(order.currency as string).toUpperCase(),
    amount: () => readHundredths(order.amount as Amount) / 100,
  };
  checkOnlyOptions(order, Object.keys(readers), invalidInput);
  if (claims.intent === undefined) throw new IntentError("mismatch", "the webhook tells of a login, not of a payment");
  for (const name of ["intent", "destination", "currency", "amount"] as const) {
    if (!(name in order)) continue;
    const expected = readers[name]();
    const matches =
      typeof expected === "number" ? Math.abs(claims.amount - expected) <= AMOUNT_TOLERANCE : claims[name] === expected;
    if (!matches) {
      const [found, wanted] = [claims[name], expected].map((value) => JSON.stringify(value));
      throw new IntentError("mismatch", `the webhook's ${name} is ${found}, and the order's is ${wanted}`);
    }
  }
}
