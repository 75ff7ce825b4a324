import type { Faults } from "../../sandbox/faults.ts";
import { createSandbox } from "../../sandbox/sandbox.ts";
import { choose, readInteger, readPair } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { LISTEN_OPTIONS, listen } from "../io/listen.ts";
import { note } from "../io/print.ts";
import { JSON_OPTIONS, report } from "./report.ts";
import { readKey } from "./secrets.ts";

const FAULT_OPTIONS = {
  internal: "internal",
  "lost-replies": "lostReplies",
  "repeated-webhooks": "repeatedWebhooks",
} as const;
const FAULT_KINDS = Object.keys(FAULT_OPTIONS) as (keyof typeof FAULT_OPTIONS)[];

export const command = defineCommand({
  usage: "[OPTIONS]",
  takes: [0, 0],
  about: `Runs a local server that simulates the Code payments API in memory, until you stop it.
It prints its URL, and the public key for verifying its webhooks.`,
  options: {
    ...LISTEN_OPTIONS,
    "key-file": { value: "FILE", help: "The key that signs the webhooks (default: a new key)" },
    "max-intents": { value: "N", help: "How many payment and login requests to remember (default: 10000)" },
    fault: {
      value: "KIND=SHARE",
      multiple: true,
      help: `Inject a fault with a probability from 0 to 1; repeatable. Kinds: ${FAULT_KINDS.join(", ")}`,
    },
    seed: { value: "N", help: "A seed that makes the faults reproducible (default: random)" },
    ...JSON_OPTIONS,
  },
  examples: [
    "barewire code sandbox --port 8080",
    "barewire code sandbox --fault internal=0.1 --fault lost-replies=0.1 --seed 7",
    "curl -X POST http://127.0.0.1:8080/sandbox/approve/ID",
  ],
  async run(_, values) {
    const maxIntents = readInteger("--max-intents", values["max-intents"]);
    const faults = { ...readFaults(values.fault), seed: readInteger("--seed", values.seed, 0, 2 ** 32 - 1) };
    const keypair = values["key-file"] === undefined ? undefined : await readKey(values);
    const sandbox = await createSandbox({ keypair, maxIntents, faults });
    const url = await listen(sandbox, values);
    await report({ url, publicKey: sandbox.publicKey }, values.json);
    note(`This sandbox moves no money. To play the payer, POST to ${url}/sandbox/scan|approve|reject/ID`);
  },
});

function readFaults(pairs: string[] = []): Faults {
  const faults: Faults = {};
  for (const pair of pairs) {
    const [kind, share] = readPair("--fault", pair, "KIND=SHARE");
    const option = FAULT_OPTIONS[choose("fault", kind, FAULT_KINDS)];
    if (!/^\d*\.?\d+$/.test(share) || Number(share) > 1) {
      throw new UsageError(`--fault ${kind} needs a share from 0 to 1`);
    }
    faults[option] = Number(share);
  }
  return faults;
}
