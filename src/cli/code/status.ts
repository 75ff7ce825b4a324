import { readAddress } from "../../intents/address.ts";
import { createClient } from "../../intents/client.ts";
import { GetStatusRequest, MicroPayment } from "../../messages/micro-payment.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { report } from "./report.ts";
import { envelopeOf, printRequest, REQUEST_OPTIONS, serverOf } from "./request.ts";
import { KEY_OPTIONS, readKey } from "./secrets.ts";

export const command = defineCommand({
  usage: "ID",
  takes: [1, 1],
  about: `Shows whether a payment or login request (an intent) exists, was scanned, and was submitted.
All three are false for an unknown id.`,
  options: { user: { help: "Also ask who logged in; needs the verifier's key" }, ...KEY_OPTIONS, ...REQUEST_OPTIONS },
  examples: [
    "barewire code status ID --url http://127.0.0.1:8080 --json",
    "barewire code status 9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz --dry-run --out hex",
  ],
  async run([id], values) {
    if (values["key-file"] !== undefined && !values.user) throw new UsageError("--key-file needs --user");
    const server = serverOf(values);
    if (!server) {
      const body = GetStatusRequest.encode({ intentId: { value: readAddress("intent id", id) } });
      return printRequest(envelopeOf(MicroPayment.getStatus, body), values);
    }
    const verifier = values.user ? await readKey(values) : undefined;
    const client = createClient(server);
    const status = await client.getStatus(id);
    const user = verifier && status.intentSubmitted ? await client.getUserId(id, verifier) : undefined;
    await report({ ...status, user }, values.json);
  },
});
