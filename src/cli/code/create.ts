// What pay and login share.
import { createClient } from "../../intents/client.ts";
import type { Intent } from "../../intents/intent.ts";
import type { NonceOptions } from "../../intents/payload.ts";
import { checkWebhookUrl } from "../../intents/webhook.ts";
import { Messaging } from "../../messages/messaging.ts";
import type { Values } from "../command.ts";
import { CALL_OPTIONS, envelopeOf, printRequest, serverOf } from "./call.ts";
import { report } from "./report.ts";
import { KEY_OPTIONS, NONCE_OPTIONS, readNonce } from "./secrets.ts";

export const CREATE_OPTIONS = {
  ...KEY_OPTIONS,
  ...NONCE_OPTIONS,
  webhook: { value: "URL", help: "Have the server call this when the intent is submitted" },
  ...CALL_OPTIONS,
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
  // Printed first, as the intent exists even if the webhook is refused.
  await report(result, values.json);
  if (webhook) await client.registerWebhook(intent.id, webhook);
}
