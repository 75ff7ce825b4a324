import type { SenderOptions } from "../envelope/sender.ts";
import { invalidArgument, rule, ServerError } from "../handler/error.ts";
import type { Address } from "../intents/address.ts";
import { checkDomain, verifierAddress } from "../intents/domain.ts";
import { IntentError } from "../intents/error.ts";
import { Keypair } from "../intents/keypair.ts";
import type { Signer } from "../intents/signer.ts";
import { answerEnvelope, answerPreflight, CORS, toRequest } from "../proxy/http.ts";
import { kindOf } from "../support/describe.ts";
import { checkFunction, checkLimit, checkOnlyOptions } from "../support/options.ts";
import { createSequencer } from "./sequencer.ts";
import { Store } from "./store.ts";
import { createWallet, type Wallet } from "./wallet.ts";

export interface SandboxOptions {
  /** Signs the webhooks. A new key by default. */
  keypair?: Keypair;
  /** Stands in for each domain's `code-payments.json`, which is never fetched. Without it, any verifier passes. */
  verifiers?: Record<string, readonly (Signer | Address)[]>;
  /** Calls the webhooks, in place of the global `fetch`. */
  fetch?: SenderOptions["fetch"];
  /** How many intents to remember; the oldest is forgotten first. 10,000 by default. */
  maxIntents?: number;
  /** The cap on the total of a payment's fees. 5,000 by default. */
  maxFeeBasisPoints?: number;
}

export interface Sandbox extends Wallet {
  /** Takes envelopes by POST at any path, and the wallet's actions at `/sandbox/scan|approve|reject/ID`. */
  fetch(request: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** The key that signs the webhooks, in base58, for `verifyWebhook`. */
  readonly publicKey: string;
}

const NOTICE = "This is barewire's sandbox of the Code API. It moves no money.";
const ROUTES = [
  "POST / with an envelope",
  "POST /sandbox/scan/ID",
  "POST /sandbox/approve/ID",
  "POST /sandbox/reject/ID",
];

/**
 * The Code API in memory, with a wallet to play the payer. It checks signatures and rules, and moves no money.
 * @example const sandbox = await createSandbox(); createClient({ url: "http://sandbox.test", fetch: sandbox.fetch });
 */
export async function createSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  checkOnlyOptions(options, ["keypair", "verifiers", "fetch", "maxIntents", "maxFeeBasisPoints"], invalidArgument);
  const { maxIntents = 10_000, maxFeeBasisPoints = 5000, keypair = await Keypair.generate() } = options;
  rule(checkLimit("maxIntents", maxIntents, invalidArgument) >= 1, "maxIntents must be 1 or more");
  checkLimit("maxFeeBasisPoints", maxFeeBasisPoints, invalidArgument);
  rule(typeof keypair?.sign === "function" && keypair.address, "keypair must be a Keypair; was it awaited?");
  checkFunction("fetch", options.fetch, invalidArgument);
  const verifiers = options.verifiers ? readVerifiers(options.verifiers) : undefined;

  const store = new Store(maxIntents);
  const dispatch = createSequencer(store, { maxFeeBasisPoints, verifiers });
  const wallet = createWallet(store, keypair, options.fetch ?? undefined);

  async function fetch(input: Request | string | URL, init?: RequestInit): Promise<Response> {
    const request = toRequest(input, init);
    const action = /\/sandbox\/(scan|approve|reject)\/([^/]*)\/?$/.exec(new URL(request.url).pathname);
    if (request.method === "OPTIONS") return answerPreflight(request);
    if (request.method === "POST") {
      return action ? act(() => wallet[action[1] as keyof Wallet](action[2])) : answerEnvelope(request, dispatch);
    }
    if (request.method === "GET" && !action) return json(200, { publicKey: keypair.address, routes: ROUTES });
    return json(405, { error: "use POST" }, { allow: "POST" });
  }

  return { ...wallet, fetch, publicKey: keypair.address };
}

function readVerifiers(verifiers: NonNullable<SandboxOptions["verifiers"]>): Map<string, string[]> {
  const isTable = kindOf(verifiers) === "Object" && Object.values(verifiers).every(Array.isArray);
  rule(isTable, 'verifiers must be like { "example.com": [verifier] }');
  return new Map(
    Object.entries(verifiers).map(([domain, keys]) => [checkDomain(domain).toLowerCase(), keys.map(verifierAddress)]),
  );
}

async function act(action: () => Promise<unknown>): Promise<Response> {
  try {
    return json(200, (await action()) ?? {});
  } catch (error) {
    if (error instanceof IntentError) return json(400, { error: error.message });
    if (error instanceof ServerError) return json(error.code === "not_found" ? 404 : 409, { error: error.message });
    throw error;
  }
}

function json(status: number, body: object, headers?: Record<string, string>): Response {
  return Response.json({ notice: NOTICE, ...body }, { status, headers: { ...CORS, ...headers } });
}
