import { toBase58 } from "../bytes/base58.ts";
import type { Bytes } from "../bytes/view.ts";
import type { InferInit } from "../codec/infer.ts";
import { Message, RequestToLogin, RequestToReceiveBill } from "../messages/message.ts";
import { SendMessageRequest } from "../messages/messaging.ts";
import { checkOnlyOptions, checkOptions } from "../support/options.ts";
import { type Address, readAddress } from "./address.ts";
import { type Amount, QUARKS_PER_KIN, readHundredths } from "./amount.ts";
import { CURRENCIES, readCurrency } from "./currency.ts";
import { checkDomain } from "./domain.ts";
import { sha256 } from "./ed25519.ts";
import { invalidInput } from "./error.ts";
import { type Fee, readFees } from "./fees.ts";
import { Keypair } from "./keypair.ts";
import { LOGIN, makeNonce, makePayload, type NonceOptions, PAYMENT, PAYMENT_WITH_FEES } from "./payload.ts";
import { publicKeyOf, type Signer, signatureOf, signed } from "./signer.ts";

/** The domain that asks for a login, and the key that signs for that domain. */
export interface Login {
  /** A domain with two labels, such as "example.com". It must list the verifier: see `codePaymentsJson`. */
  domain: string;
  verifier: Signer;
}

/** Options for `paymentIntent`. */
export interface PaymentOptions extends NonceOptions {
  amount: Amount;
  /** "kin", or a currency code such as "usd", in upper or lower case. */
  currency: string;
  destination: Address;
  /** Up to 3 shares that go to other accounts. Passing a list, even an empty one, changes the intent's id. */
  fees?: readonly Fee[];
  /** Also logs the payer in. */
  login?: Login;
}

/** Options for `loginIntent`. */
export interface LoginOptions extends Login, NonceOptions {}

/** A signed request for a payment or a login. Building one sends nothing; `createIntent` registers it. */
export interface Intent {
  /** The intent's id, which is the address of its rendezvous key. */
  readonly id: string;
  /** The nonce, in base58. Pass it with the same options to build this intent again. Keep it out of logs. */
  readonly clientSecret: string;
  /** The 20 bytes that a wallet scans. */
  readonly payload: Uint8Array;
  /** The signed `SendMessageRequest`. */
  readonly request: Uint8Array;
  /** The key that signs this intent's messages and polls. */
  readonly rendezvous: Keypair;
}

/** The content of a `Message` to send, as `{ case, value }`. */
export type MessageKind = NonNullable<InferInit<typeof Message>["kind"]>;

const PAYMENT_KEYS = ["amount", "currency", "destination", "fees", "login", "idempotencyKey", "clientSecret"];

/**
 * Builds and signs a request for a payment.
 * @example await paymentIntent({ amount: "0.25", currency: "usd", destination })
 */
export async function paymentIntent(options: PaymentOptions): Promise<Intent> {
  checkOnlyOptions(options, PAYMENT_KEYS, invalidInput);
  const { fees, login } = options;
  checkOptions(login, ["domain", "verifier"], invalidInput);
  const currency = readCurrency(options.currency);
  const hundredths = readHundredths(options.amount, currency);
  const destination = readAddress("destination", options.destination);
  const nativeAmount = hundredths / 100;
  const bill: InferInit<typeof RequestToReceiveBill> = {
    requestorAccount: { value: destination },
    exchangeData:
      currency === "kin"
        ? {
            case: "exact",
            value: { currency, exchangeRate: 1, nativeAmount, quarks: BigInt(nativeAmount) * QUARKS_PER_KIN },
          }
        : { case: "partial", value: { currency, nativeAmount } },
    additionalFees: readFees(fees ?? [], destination),
  };
  const nonce = await makeNonce(options);
  const payload = makePayload(fees ? PAYMENT_WITH_FEES : PAYMENT, nonce, CURRENCIES.indexOf(currency), hundredths);
  return makeIntent(nonce, payload, async (rendezvous) => ({
    case: "requestToReceiveBill",
    value: login
      ? await signed(RequestToReceiveBill, login.verifier, { ...bill, ...loginFields(login, rendezvous) })
      : bill,
  }));
}

/**
 * Builds and signs a request for a login.
 * @example await loginIntent({ domain: "example.com", verifier })
 */
export async function loginIntent(options: LoginOptions): Promise<Intent> {
  checkOnlyOptions(options, ["domain", "verifier", "idempotencyKey", "clientSecret"], invalidInput);
  const nonce = await makeNonce(options);
  return makeIntent(nonce, makePayload(LOGIN, nonce), async (rendezvous) => ({
    case: "requestToLogin",
    value: await signed(RequestToLogin, options.verifier, loginFields(options, rendezvous)),
  }));
}

/** The bytes of a `SendMessageRequest`: the rendezvous key signs the encoded `Message`. */
export async function signMessage(rendezvous: Signer, kind: MessageKind): Promise<Bytes> {
  const rendezvousKey = publicKeyOf(rendezvous);
  const signature = await signatureOf(rendezvous, Message.encode({ kind }));
  return SendMessageRequest.encode({ message: { kind }, rendezvousKey, signature });
}

async function makeIntent(
  nonce: Uint8Array,
  payload: Bytes,
  makeKind: (rendezvous: Keypair) => Promise<MessageKind>,
): Promise<Intent> {
  const rendezvous = await Keypair.fromSeed(await sha256(payload));
  const request = await signMessage(rendezvous, await makeKind(rendezvous));
  return { id: rendezvous.address, clientSecret: toBase58(nonce), payload, request, rendezvous };
}

function loginFields({ domain, verifier }: Login, rendezvous: Keypair): InferInit<typeof RequestToLogin> {
  return {
    domain: { value: checkDomain(domain) },
    verifier: publicKeyOf(verifier),
    rendezvousKey: publicKeyOf(rendezvous),
  };
}
