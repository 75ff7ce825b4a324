import { equalBytes } from "../bytes/view.ts";
import type { Infer } from "../codec/infer.ts";
import type { AdditionalFeePayment } from "../messages/message.ts";
import { describe } from "../support/describe.ts";
import { checkOptions } from "../support/options.ts";
import { type Address, readAddress } from "./address.ts";
import { IntentError } from "./error.ts";

/** A share of a payment that goes to another account. */
export interface Fee {
  destination: Address;
  /** Hundredths of a percent, from 1 to 10,000. */
  basisPoints: number;
}

/** Checks a payment's fees. The cap on their total is the server's configuration, and is left to it. */
export function readFees(fees: readonly Fee[], payee: Uint8Array): Infer<typeof AdditionalFeePayment>[] {
  if (!Array.isArray(fees) || fees.length > 3) {
    throw new IntentError("invalid-fees", "fees: expected a list of at most 3");
  }
  const accounts = [payee];
  return fees.map((fee: Fee, index) => {
    const refuse = (problem: string): Error => new IntentError("invalid-fees", `fees[${index}]${problem}`);
    checkOptions(fee, ["destination", "basisPoints"], (problem) => refuse(`: ${problem}`));
    const value = readAddress(`fees[${index}].destination`, fee?.destination);
    const feeBps = fee.basisPoints;
    if (!Number.isInteger(feeBps) || feeBps < 1 || feeBps > 10_000) {
      throw refuse(`.basisPoints: expected an integer from 1 to 10000, found ${describe(feeBps)}`);
    }
    if (accounts.some((account) => equalBytes(account, value))) {
      throw refuse(".destination: it must differ from the payment's destination and from the other fees'");
    }
    accounts.push(value);
    return { destination: { value }, feeBps };
  });
}
