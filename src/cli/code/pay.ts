import { paymentIntent } from "../../intents/intent.ts";
import { readInteger, readPair } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { CREATE_OPTIONS, createIntent } from "./create-intent.ts";
import { readKey } from "./secrets.ts";

export const command = defineCommand({
  usage: "AMOUNT CURRENCY DESTINATION",
  takes: [3, 3],
  about: `Signs and sends a payment request (an intent), and prints its id and client secret.
DESTINATION is the base58 address that receives the payment.`,
  options: {
    fee: { value: "ADDRESS=BPS", multiple: true, help: "A fee for another account, in basis points; repeatable" },
    domain: { value: "DOMAIN", help: "Also log the payer in to this domain; needs the verifier's key" },
    ...CREATE_OPTIONS,
  },
  examples: [
    "barewire code pay 0.25 usd DESTINATION --url http://127.0.0.1:8080",
    "barewire code pay 10 usd 11111111111111111111111111111111 --dry-run | barewire explain --type code.Request",
  ],
  async run([amount, currency, destination], values) {
    const { domain } = values;
    if (values["key-file"] !== undefined && domain === undefined) throw new UsageError("--key-file needs --domain");
    const fees = values.fee?.map((fee) => {
      const [address, points] = readPair("--fee", fee, "ADDRESS=BPS");
      return { destination: address, basisPoints: readInteger("a fee's BPS", points, 1, 10_000) as number };
    });
    await createIntent(values, async (nonce) => {
      const login = domain === undefined ? undefined : { domain, verifier: await readKey(values) };
      return paymentIntent({ amount, currency, destination, fees, login, ...nonce });
    });
  },
});
