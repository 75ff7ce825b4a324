// Uses the platform's Ed25519. Where there is none, tweetnacl is loaded on demand.

import { fromBase64, toBase64 } from "../bytes/base64.ts";
import { fromHex } from "../bytes/hex.ts";
import { type Bytes, concatBytes } from "../bytes/view.ts";
import { attempt } from "../support/attempt.ts";

/** WebCrypto takes a seed only inside this PKCS#8 wrapper. */
const PKCS8_PREFIX = "302e020100300506032b657004220420";
/** The order of the curve's group, lowest byte first. */
const GROUP_ORDER = "edd3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010";

export interface SigningKey {
  publicKey: Uint8Array;
  sign(message: Bytes): Promise<Uint8Array>;
}

export async function deriveKey(seed: Bytes): Promise<SigningKey> {
  const quick = deriveWithNode(seed);
  if (quick) return quick;
  try {
    const { subtle } = crypto;
    const key = await subtle.importKey("pkcs8", concatBytes([fromHex(PKCS8_PREFIX), seed]), "Ed25519", true, ["sign"]);
    const { x } = await subtle.exportKey("jwk", key);
    return {
      publicKey: fromBase64(x as string),
      sign: async (message) => new Uint8Array(await subtle.sign("Ed25519", key, message)),
    };
  } catch {
    const { sign } = await loadFallback();
    const { publicKey, secretKey } = sign.keyPair.fromSeed(seed);
    return { publicKey, sign: async (message) => sign.detached(message, secretKey) };
  }
}

/** On Node 20, WebCrypto takes nine times as long. Asking for the module this way keeps it out of bundles. */
function nodeCrypto(): typeof import("node:crypto") | undefined {
  return globalThis.process?.getBuiltinModule?.("crypto");
}

function deriveWithNode(seed: Bytes): SigningKey | undefined {
  const node = nodeCrypto();
  // Node reads a JWK much faster than PKCS#8. It requires `x`, the public key, but derives the real one from the seed.
  const jwk = { kty: "OKP", crv: "Ed25519", d: toBase64(seed, { url: true }), x: "" };
  const key = attempt(() => node?.createPrivateKey({ format: "jwk", key: jwk }));
  const publicKey = attempt(() => fromBase64(key?.export({ format: "jwk" }).x ?? ""));
  if (!node || !key || !publicKey?.length) return undefined;
  return { publicKey, sign: async (message) => new Uint8Array(node.sign(null, message, key)) };
}

export async function verify(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): Promise<boolean> {
  if (publicKey.length !== 32 || signature.length !== 64 || !isCanonical(signature)) return false;
  try {
    const key = await crypto.subtle.importKey("raw", publicKey.slice(), "Ed25519", false, ["verify"]);
    return await crypto.subtle.verify("Ed25519", key, signature.slice(), message.slice());
  } catch {
    return (await loadFallback()).sign.detached.verify(message, signature, publicKey);
  }
}

export async function sha256(bytes: Bytes): Promise<Bytes> {
  const quick = nodeCrypto()?.createHash("sha256").update(bytes).digest();
  if (quick) return new Uint8Array(quick);
  if (globalThis.crypto?.subtle === undefined) {
    throw new TypeError("crypto.subtle is missing; in a browser, the page must come from https or localhost");
  }
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

/** A signature's second half must be below the group order, or signatures are malleable. tweetnacl does not check. */
function isCanonical(signature: Uint8Array): boolean {
  const order = fromHex(GROUP_ORDER);
  const place = order.findLastIndex((byte, index) => byte !== signature[32 + index]);
  return place >= 0 && signature[32 + place] < order[place];
}

async function loadFallback(): Promise<typeof import("tweetnacl")> {
  const loaded = await import("tweetnacl");
  return loaded.default ?? loaded;
}
