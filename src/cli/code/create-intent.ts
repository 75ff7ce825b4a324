// The options and steps that `code pay` and `code login` share.
import { createClient } from "../../intents/client.ts";
import type { Intent } from "../../intents/intent.ts";
import type { NonceOptions } from "../../intents/payload.ts";
import { checkWebhookUrl } from "../../intents/webhook.ts";
import { Messaging } from "../../messages/messaging.ts";
import type { Values } from "../core/command.ts";
import { report } from "./report.ts";
import { envelopeOf, printRequest, REQUEST_OPTIONS, serverOf } from "./request.ts";
import { KEY_OPTIONS, NONCE_OPTIONS, readNonce } from "./secrets.ts";

export const CREATE_OPTIONS = {
  ...KEY_OPTIONS,
  ...NONCE_OPTIONS,
  webhook: { value: "URL", help: "A URL for the server to call when the user approves the request" },
  ...REQUEST_OPTIONS,
} as const;

export async function createIntent(
  values: Values<typeof CREATE_OPTIONS>,
  build: (nonce: NonceOptions) => Promise<Intent>,
): Promise<void> {
  const server = serverOf(values);
  const webhook = values.webhook === undefined ? undefined : checkWebhookUrl(values.webhook);
  const intent = await build(await readNonce(values));
  const result = { id: intent.id, clientSecret: intent.clientSecret };
  if (!server) return printRequest(envelopeOf(Messaging.sendMessage, intent.request), values, result);
  const client = createClient(server);
  await client.createIntent(intent);
  // Print the id first, because the intent exists even if the server rejects the webhook.
  await report(result, values.json);
  if (webhook) await client.registerWebhook(intent.id, webhook);
}
