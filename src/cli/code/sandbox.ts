import { createSandbox } from "../../sandbox/sandbox.ts";
import { readInteger } from "../args.ts";
import { defineCommand } from "../command.ts";
import { LISTEN_OPTIONS, listen } from "../listen.ts";
import { note } from "../print.ts";
import { JSON_OPTIONS, report } from "./report.ts";
import { readKey } from "./secrets.ts";

export const command = defineCommand({
  usage: "[OPTIONS]",
  takes: [0, 0],
  about: "Serves the Code API from memory until it is stopped, and prints its URL and the key that signs its webhooks.",
  options: {
    ...LISTEN_OPTIONS,
    "key-file": { value: "FILE", help: "The key that signs the webhooks (a new one)" },
    "max-intents": { value: "N", help: "How many intents to remember (10000)" },
    ...JSON_OPTIONS,
  },
  examples: ["barewire code sandbox --port 8080", "curl -X POST http://127.0.0.1:8080/sandbox/approve/ID"],
  async run(_, values) {
    const maxIntents = readInteger("--max-intents", values["max-intents"]);
    const keypair = values["key-file"] === undefined ? undefined : await readKey(values);
    const sandbox = await createSandbox({ keypair, maxIntents });
    const url = await listen(sandbox, values);
    await report({ url, publicKey: sandbox.publicKey }, values.json);
    note(`This sandbox moves no money. To play the payer, POST to ${url}/sandbox/scan|approve|reject/ID`);
  },
});
