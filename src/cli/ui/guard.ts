// Any web page that the user visits can send requests to a local port. These checks let only our own page through.
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { TOKEN_HEADER } from "./protocol.ts";

/** A request that is not served. The message is sent as the body. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Each page has the rest of its policy in a meta tag, which cannot forbid framing. */
export const SECURITY_HEADERS = {
  "content-security-policy": "frame-ancestors 'none'",
  "x-frame-options": "DENY",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "no-store",
};

export function makeToken(): string {
  return randomBytes(24).toString("base64url");
}

/** The Host check stops DNS rebinding. `serve` takes the request's URL from its own address, not from a header. */
export function checkHostAndOrigin({ url, headers }: Request): void {
  const own = new URL(url).host;
  const host = headers.get("host");
  if (host !== own && host !== own.replace("127.0.0.1", "localhost")) {
    throw new Refusal(403, `the Host header must be ${own}`);
  }
  const origin = headers.get("origin");
  if (origin !== null && origin !== `http://${host}`) throw new Refusal(403, "requests from other origins are refused");
}

export function checkToken({ headers }: Request, token: string): void {
  // The comparison takes constant time only for inputs of one length.
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  if (!timingSafeEqual(digest(headers.get(TOKEN_HEADER) ?? ""), digest(token))) {
    throw new Refusal(401, 'the token is missing or wrong; open the whole URL that "barewire ui" printed');
  }
}
