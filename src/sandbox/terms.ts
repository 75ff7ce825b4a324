// The server's rules for a request for a payment or a login.

import { toBase58 } from "../bytes/base58.ts";
import type { Infer } from "../codec/infer.ts";
import { ensure, ServerError } from "../grpc/server-error.ts";
import { QUARKS_PER_KIN } from "../intents/amount.ts";
import { CURRENCIES } from "../intents/currency.ts";
import { checkDomain } from "../intents/domain.ts";
import { readFees } from "../intents/fees.ts";
import { isSignedByVerifier, loginOf } from "../intents/verify-message.ts";
import type { Message, RequestToReceiveBill } from "../messages/message.ts";
import { isHostName } from "./host-names.ts";
import { authenticate } from "./request.ts";
import type { Terms } from "./store.ts";

/** The smallest and the largest amount of one currency. */
export interface AmountLimit {
  min: number;
  max: number;
}

export interface Policy {
  maxFeeBasisPoints: number;
  amountLimits: Map<string, AmountLimit>;
  /** Each domain's verifiers, in base58. Undefined lets any verifier speak for any domain. */
  verifiers: Map<string, string[]> | undefined;
}

/** A payload can name these, but the server has no limits for them, and so refuses them. */
const UNSUPPORTED_CURRENCIES = ["ssp", "stn", "ves"];

/** The checked terms of a message that creates an intent, or undefined for any other message. */
export async function readTerms(
  message: Infer<typeof Message>,
  id: string,
  policy: Policy,
): Promise<Terms | undefined> {
  const { kind } = message;
  const payment = kind?.case === "requestToReceiveBill" ? readPayment(kind.value, policy) : undefined;
  const login = loginOf(message);
  if (!login) return payment;

  const { domain, verifier, signature, rendezvousKey } = login;
  ensure(!domain || domain.value === domain.value.toLowerCase(), "the domain must be in lower case");
  if (payment && domain && !verifier && !signature && !rendezvousKey) {
    ensure(isHostName(domain.value), "the domain is not a valid host name");
    return { ...payment, domain: checkDomain(domain.value.split(".").slice(-2).join(".")) };
  }
  ensure(
    domain && verifier && signature && rendezvousKey,
    "a login needs domain, verifier, signature and rendezvous_key",
  );
  ensure(toBase58(rendezvousKey.value) === id, "the login's rendezvous_key is not the request's");
  const terms = { ...payment, domain: checkDomain(domain.value), verifier: toBase58(verifier.value) };
  await authenticate(isSignedByVerifier(message), "the verifier's signature");
  checkVerifier(terms, terms.verifier, policy, "permission_denied");
  return terms;
}

/** With no list of verifiers, a login belongs to the last one who asked for it. */
export function checkVerifier(
  { domain = "", verifier: asker }: Terms,
  verifier: string,
  { verifiers }: Policy,
  refusal: "permission_denied" | "unauthenticated",
): void {
  const allowed = verifiers ? verifiers.get(domain)?.includes(verifier) : verifier === asker;
  if (!allowed) throw new ServerError(refusal, `${domain} does not list the verifier ${verifier}`);
}

function readPayment(bill: Infer<typeof RequestToReceiveBill>, { maxFeeBasisPoints, amountLimits }: Policy): Terms {
  const { requestorAccount, exchangeData, additionalFees } = bill;
  ensure(requestorAccount, "requestor_account is missing");
  ensure(exchangeData, "exchange_data is missing");
  const { currency, nativeAmount: amount } = exchangeData.value;
  ensure(CURRENCIES.includes(currency), "the currency must be a known one, in lower case");
  ensure(amount > 0 && Number.isFinite(amount), "the amount must be above 0");
  ensure(!UNSUPPORTED_CURRENCIES.includes(currency), `the currency ${currency} is not supported`);
  const limit = amountLimits.get(currency);
  if (limit) {
    ensure(amount >= limit.min && amount <= limit.max, `${currency} must be from ${limit.min} to ${limit.max}`);
  }
  const isExact = exchangeData.case === "exact";
  ensure(isExact === (currency === "kin"), "kin uses exact exchange data, and other currencies partial");
  if (isExact) {
    ensure(exchangeData.value.exchangeRate === 1, "kin's exchange rate must be 1");
    ensure(Number.isInteger(amount), "kin must be whole");
    ensure(exchangeData.value.quarks === BigInt(amount) * QUARKS_PER_KIN, "the quarks do not match the amount");
  }

  const fees = additionalFees.map(({ destination, feeBps }) => {
    ensure(destination, "a fee's destination is missing");
    return { destination: toBase58(destination.value), basisPoints: feeBps };
  });
  readFees(fees, requestorAccount.value);
  ensure(totalBasisPoints(fees) <= maxFeeBasisPoints, `the fees are over ${maxFeeBasisPoints} basis points in all`);
  return { destination: toBase58(requestorAccount.value), currency, amount, fees };
}

export function totalBasisPoints(fees: Terms["fees"] = []): number {
  return fees.reduce((total, fee) => total + fee.basisPoints, 0);
}

/** An intent can be sent again only as it was, though another of its domain's verifiers may sign it. */
export function checkUnchanged(before: Terms, now: Terms): void {
  for (const name of ["destination", "currency", "amount", "fees", "domain"] as const) {
    const isSame = JSON.stringify(before[name]) === JSON.stringify(now[name]);
    ensure(isSame, `this intent exists, and differs in its ${name}`);
  }
  ensure(!before.verifier === !now.verifier, "this intent exists, and differs in having a verifier");
}
