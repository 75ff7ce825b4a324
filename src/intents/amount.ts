import { describe } from "../support/describe.ts";
import { IntentError } from "./error.ts";

/** A number, or a decimal string such as "0.25". */
export type Amount = number | string;

export const QUARKS_PER_KIN = 100_000n;

/** The amount travels as a double, which is exact to 15 digits: 13 before the point, and 2 after. */
const AMOUNT_LIMIT = 1e13;

/** An amount in hundredths. Float noise is rounded away, and a real third decimal is refused. */
export function readHundredths(amount: Amount, currency?: string): number {
  const isDecimal = typeof amount === "string" && /^-?(\d+(\.\d+)?|\.\d+)$/.test(amount);
  const refuse = (rule: string): IntentError =>
    new IntentError("invalid-amount", `amount: ${rule}; found ${isDecimal ? amount.slice(0, 40) : describe(amount)}`);

  const value = isDecimal ? Number(amount) : amount;
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw refuse('expected a finite number or a decimal string such as "1.50"');
  }
  if (value <= 0) throw refuse("it must be above zero");
  if (value >= AMOUNT_LIMIT) throw refuse(`it must be below ${AMOUNT_LIMIT}`);

  const hundredths = Math.round(value * 100);
  // The tolerance is a few units in the float's last place, and always far less than a thousandth.
  const noise = Math.min(Math.max(1e-9, value * 2 ** -50), 1e-4);
  const isExact = isDecimal ? !/\.\d\d0*[1-9]/.test(amount) : Math.abs(value - hundredths / 100) <= noise;
  if (!isExact || hundredths === 0) throw refuse("it can have at most two decimals");
  if (currency === "kin" && hundredths % 100 !== 0) throw refuse("kin must be whole");
  return hundredths;
}
