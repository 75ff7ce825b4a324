import { IntentError } from "./error.ts";

export function isWebhookUrl(url: string): boolean {
  return url.length <= 1024 && /^https?:\/\/\S+$/i.test(url) && URL.canParse(url);
}

export function checkWebhookUrl(url: string | URL): string {
  if (isWebhookUrl(String(url))) return String(url);
  throw new IntentError("invalid-url", "a webhook's URL must be http or https, and at most 1,024 characters");
}
