// Arguments are visible in the process list and the shell's history, so secrets come from files or the environment.
import { Keypair } from "../../intents/keypair.ts";
import type { NonceOptions } from "../../intents/payload.ts";
import { UsageError, type Values } from "../core/command.ts";
import { warn } from "../io/print.ts";
import { readTextFile } from "../io/read-text.ts";

export const KEY_OPTIONS = {
  "key-file": {
    value: "FILE",
    help: 'The verifier\'s key, which signs logins; "-" reads stdin (default: $BAREWIRE_KEY)',
  },
} as const;

export const NONCE_OPTIONS = {
  "idempotency-key-file": {
    value: "FILE",
    help: "A key that makes a retry create the same intent (default: $BAREWIRE_IDEMPOTENCY_KEY)",
  },
  "client-secret-file": {
    value: "FILE",
    help: "An earlier intent's secret, to create it again (default: $BAREWIRE_CLIENT_SECRET)",
  },
} as const;

const STRAY_CHARACTERS: [pattern: RegExp, name: string][] = [
  [/[\r\n]/, "a blank line or an extra line end"],
  [/\ufeff/, "a byte-order mark"],
  [/^\s|\s$/, "white space at its start or end"],
  [/[\p{Cc}\p{Default_Ignorable_Code_Point}]|[^\S ]/u, "an invisible character"],
  [/\ufffd/, "a character that was not valid UTF-8"],
];

export async function readKey({ "key-file": file }: Values<typeof KEY_OPTIONS>): Promise<Keypair> {
  const key = (await readSecret("--key-file", file)) ?? process.env.BAREWIRE_KEY;
  if (key === undefined) throw new UsageError('a key is required: --key-file or BAREWIRE_KEY; see "code keygen"');
  return Keypair.fromSecretKey(key);
}

/** If either flag is given, both environment variables are ignored. */
export async function readNonce(values: Values<typeof NONCE_OPTIONS>): Promise<NonceOptions> {
  const idempotencyKey = await readSecret("--idempotency-key-file", values["idempotency-key-file"]);
  const clientSecret = await readSecret("--client-secret-file", values["client-secret-file"]);
  const nonce =
    (idempotencyKey ?? clientSecret) === undefined
      ? { idempotencyKey: process.env.BAREWIRE_IDEMPOTENCY_KEY, clientSecret: process.env.BAREWIRE_CLIENT_SECRET }
      : { idempotencyKey, clientSecret };
  if (nonce.idempotencyKey === undefined) return nonce;
  if (nonce.clientSecret !== undefined) throw new UsageError("give an idempotency key or a client secret, not both");
  const origin = idempotencyKey === undefined ? "BAREWIRE_IDEMPOTENCY_KEY" : "--idempotency-key-file";
  warnOfStrayCharacters(origin, nonce.idempotencyKey);
  return nonce;
}

/** The key is not trimmed, because a retry must get the same id as an intent made with the untrimmed key. */
function warnOfStrayCharacters(origin: string, key: string): void {
  const found = STRAY_CHARACTERS.find(([pattern]) => pattern.test(key));
  if (!found) return;
  warn(`${origin}: the idempotency key has ${found[1]}, which is part of the key and changes the intent's id`);
}

/** Errors name the flag and not the file, in case the secret itself was typed there. */
async function readSecret(flag: string, file: string | undefined): Promise<string | undefined> {
  if (file === undefined) return undefined;
  const text = await readTextFile(file, undefined, flag);
  return text.replace(/\n$/, "");
}
