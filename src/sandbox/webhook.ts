import type { SenderOptions } from "../envelope/sender.ts";
import { ServerError } from "../grpc/server-error.ts";
import { QUARKS_PER_KIN } from "../intents/amount.ts";
import type { LoginClaims, PaymentClaims } from "../intents/webhook.ts";
import { type DeadlineErrors, withDeadline } from "../support/deadline.ts";
import type { IntentRecord } from "./store.ts";
import { totalBasisPoints } from "./terms.ts";

/** The result of one attempt to deliver a webhook. */
export interface Delivery {
  url: string;
  /** The signed JWT that was sent as the request's body. */
  token: string;
  /** True only for HTTP 200. */
  delivered: boolean;
  /** Why it was not delivered. */
  problem?: string;
}

/** How long Code's server waits for a webhook's reply. */
const TIMEOUT_MS = 3000;
const DEADLINE_ERRORS: DeadlineErrors = {
  timedOut: (timeoutMs) => new ServerError("deadline_exceeded", `timed out after ${timeoutMs} ms`),
};
/** The sandbox has no market: one kin is worth this much of every other currency. */
const PRETEND_RATE = 0.00001;
/** Code takes $0.01 of every payment. */
const CODE_FEE_QUARKS = quarksOf(0.01, PRETEND_RATE);

export function claimsOf(intent: string, { terms, user }: IntentRecord): PaymentClaims | LoginClaims {
  const { currency, amount = 0, destination = "", fees } = terms ?? {};
  if (!currency) return { user: user as string };
  const exchangeRate = currency === "kin" ? 1 : PRETEND_RATE;
  const quarks = quarksOf(amount, exchangeRate);
  const otherFees = Math.floor((quarks * totalBasisPoints(fees)) / 10_000);
  return {
    intent,
    currency: currency.toUpperCase(),
    // The iOS wallet's arithmetic, which turns 1.99 into 1.9899999999999998.
    amount: Math.round(amount * 100) / 10 / 10,
    exchangeRate,
    quarks,
    fees: Math.min(CODE_FEE_QUARKS + otherFees, quarks),
    destination,
    state: "SUBMITTED",
    user,
  };
}

function quarksOf(amount: number, exchangeRate: number): number {
  return Math.round((amount / exchangeRate) * Number(QUARKS_PER_KIN));
}

export async function deliver(url: string, token: string, send: SenderOptions["fetch"] = fetch): Promise<Delivery> {
  try {
    const { status, body } = await withDeadline(TIMEOUT_MS, undefined, DEADLINE_ERRORS, async (signal) =>
      send(url, {
        method: "POST",
        headers: { "content-type": "application/jwt" },
        body: token,
        redirect: "manual",
        signal,
      }),
    );
    body?.cancel().catch(() => {});
    if (status === 200) return { url, token, delivered: true };
    return { url, token, delivered: false, problem: `HTTP ${status}` };
  } catch (error) {
    return { url, token, delivered: false, problem: String(error) };
  }
}
