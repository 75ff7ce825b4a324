// A JWT is three parts in base64url, joined by dots: a header, the claims, and a signature over the first two.

import { fromBase64, toBase64 } from "../bytes/base64.ts";
import { decodeUtf8, encodeUtf8 } from "../bytes/utf8.ts";
import { attempt } from "../support/attempt.ts";
import { verify } from "./ed25519.ts";
import { IntentError } from "./error.ts";
import type { Keypair } from "./keypair.ts";

const MAX_TOKEN_LENGTH = 65_536;

export async function signJwt(claims: object, key: Keypair): Promise<string> {
  const parts = [{ alg: "EdDSA", typ: "JWT" }, claims];
  const text = parts.map((part) => toBase64(encodeUtf8(JSON.stringify(part)), { url: true })).join(".");
  return `${text}.${toBase64(await key.sign(encodeUtf8(text)), { url: true })}`;
}

/** Verifies that `publicKey` signed the token, and only then parses and returns its claims. */
export async function verifyJwt(token: string, publicKey: Uint8Array): Promise<Record<string, unknown>> {
  if (token.length > MAX_TOKEN_LENGTH) throw invalidToken(`it is over the limit of ${MAX_TOKEN_LENGTH} characters`);
  const parts = token.split(".");
  if (parts.length !== 3) throw invalidToken(`expected three parts joined by dots, found ${parts.length}`);
  const [header, claims, signature] = parts.map(readPart);
  const { alg, crit } = readObject(header, "header");
  if (alg !== "EdDSA") throw invalidToken('its "alg" must be EdDSA');
  if (crit !== undefined) throw invalidToken('it asks for extensions in "crit"');
  if (!(await verify(publicKey, encodeUtf8(`${parts[0]}.${parts[1]}`), signature))) {
    throw new IntentError("invalid-signature", "the webhook was not signed by the expected key, or it was changed");
  }
  return readObject(claims, "claims");
}

export function invalidToken(problem: string): IntentError {
  return new IntentError("invalid-token", `the webhook's token is malformed: ${problem}`);
}

/** Only the one canonical spelling passes, so that changing a token's padding or spare bits makes it invalid. */
function readPart(part: string, index: number): Uint8Array {
  const bytes = /^[\w-]*$/.test(part) && part.length % 4 !== 1 ? fromBase64(part) : undefined;
  if (bytes && toBase64(bytes, { url: true }) === part) return bytes;
  throw invalidToken(`part ${index + 1} is not canonical base64url`);
}

function readObject(bytes: Uint8Array, name: string): Record<string, unknown> {
  // The error of JSON.parse would quote the token.
  const value = attempt(() => JSON.parse(decodeUtf8(bytes) ?? ""));
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw invalidToken(`expected a JSON object as its ${name}`);
}
