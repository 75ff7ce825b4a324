import { EnvelopeError } from "./error.ts";

/** Checks an option that names a server. The error leaves the URL out, as it may hold a token. */
export function checkUrl(option: string, url: string | URL, scheme: "http" | "ws"): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== `${scheme}:` && parsed?.protocol !== `${scheme}s:`) {
    throw new EnvelopeError("invalid-option", `${option} must be a URL that starts with ${scheme}:// or ${scheme}s://`);
  }
  if (parsed.username || parsed.password) {
    throw new EnvelopeError("invalid-option", `${option} must not hold a user name or password`);
  }
  return parsed.href;
}
