// The server's rules for a request for a payment or a login.
import { toBase58 } from "../bytes/base58.ts";
import type { Infer } from "../codec/infer.ts";
import { rule, ServerError } from "../grpc/server-error.ts";
import { QUARKS_PER_KIN } from "../intents/amount.ts";
import { CURRENCIES } from "../intents/currency.ts";
import { checkDomain } from "../intents/domain.ts";
import { readFees } from "../intents/fees.ts";
import { isSignedByVerifier, loginOf } from "../intents/verify-message.ts";
import type { Message, RequestToReceiveBill } from "../messages/message.ts";
import { isHostName } from "./host-names.ts";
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

/** These have a place in the payload, but the server has no limits for them, and so refuses them. */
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
  rule(!domain || domain.value === domain.value.toLowerCase(), "the domain must be in lower case");
  if (payment && domain && !verifier && !signature && !rendezvousKey) {
    rule(isHostName(domain.value), "the domain is not a valid host name");
    return { ...payment, domain: checkDomain(domain.value.split(".").slice(-2).join(".")) };
  }
  rule(
    domain && verifier && signature && rendezvousKey,
    "a login needs domain, verifier, signature and rendezvous_key",
  );
  rule(toBase58(rendezvousKey.value) === id, "the login's rendezvous_key is not the request's");
  const terms = { ...payment, domain: checkDomain(domain.value), verifier: toBase58(verifier.value) };
  if (!(await isSignedByVerifier(message))) {
    throw new ServerError("unauthenticated", "the verifier's signature is wrong");
  }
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
  rule(requestorAccount, "requestor_account is missing");
  rule(exchangeData, "exchange_data is missing");
  const { currency, nativeAmount: amount } = exchangeData.value;
  rule(CURRENCIES.includes(currency), "the currency must be a known one, in lower case");
  rule(amount > 0 && Number.isFinite(amount), "the amount must be above 0");
  rule(!UNSUPPORTED_CURRENCIES.includes(currency), `the currency ${currency} is not supported`);
  const limit = amountLimits.get(currency);
  if (limit) rule(amount >= limit.min && amount <= limit.max, `${currency} must be from ${limit.min} to ${limit.max}`);
  rule(
    (currency === "kin") === (exchangeData.case === "exact"),
    "kin uses exact exchange data, and other currencies partial",
  );
  if (exchangeData.case === "exact") {
    rule(exchangeData.value.exchangeRate === 1, "kin's exchange rate must be 1");
    rule(Number.isInteger(amount), "kin must be whole");
    rule(exchangeData.value.quarks === BigInt(amount) * QUARKS_PER_KIN, "the quarks do not match the amount");
  }

  const fees = additionalFees.map(({ destination, feeBps }) => {
    rule(destination, "a fee's destination is missing");
    return { destination: toBase58(destination.value), basisPoints: feeBps };
  });
  readFees(fees, requestorAccount.value);
  rule(totalBasisPoints(fees) <= maxFeeBasisPoints, `the fees are over ${maxFeeBasisPoints} basis points in all`);
  return { destination: toBase58(requestorAccount.value), currency, amount, fees };
}

export function totalBasisPoints(fees: Terms["fees"] = []): number {
  return fees.reduce((total, fee) => total + fee.basisPoints, 0);
}

/** An intent can be sent again only as it was, though another of its domain's verifiers may sign it. */
export function checkUnchanged(before: Terms, now: Terms): void {
  for (const name of ["destination", "currency", "amount", "fees", "domain"] as const) {
    rule(JSON.stringify(before[name]) === JSON.stringify(now[name]), `this intent exists, and differs in its ${name}`);
  }
  rule(!before.verifier === !now.verifier, "this intent exists, and differs in having a verifier");
}
