import type { SenderOptions } from "../envelope/sender.ts";
import { ensure, invalidArgument, ServerError } from "../grpc/server-error.ts";
import type { Address } from "../intents/address.ts";
import { readCurrency } from "../intents/currency.ts";
import { checkDomain, verifierAddress } from "../intents/domain.ts";
import { IntentError } from "../intents/error.ts";
import { Keypair } from "../intents/keypair.ts";
import type { Signer } from "../intents/signer.ts";
import { answerEnvelope, answerPreflight, CORS, toRequest } from "../proxy/http.ts";
import { createProxy } from "../proxy/proxy.ts";
import { kindOf } from "../support/describe.ts";
import type { ServerSocket } from "../support/handler.ts";
import { checkFunction, checkLimit, checkOnlyOptions } from "../support/options.ts";
import { createFaults, type Faults } from "./faults.ts";
import { createSequencer } from "./sequencer.ts";
import { Store } from "./store.ts";
import type { AmountLimit } from "./terms.ts";
import { createSandboxTransport } from "./transport.ts";
import { createWallet, type Triggers, type Wallet } from "./wallet.ts";

/** Options for `createSandbox`. */
export interface SandboxOptions {
  /** Signs the webhooks. A new key by default. */
  keypair?: Keypair;
  /**
   * Each login domain's verifiers, in place of its `code-payments.json`, which is never fetched. By default, any
   * verifier is accepted.
   */
  verifiers?: Record<string, readonly (Signer | Address)[]>;
  /** Delivers the webhooks, in place of the global `fetch`. */
  fetch?: SenderOptions["fetch"];
  /** How many intents to keep. The oldest is dropped first. 10,000 by default. */
  maxIntents?: number;
  /** The cap on the total of a payment's fees, in basis points. 5,000 by default. */
  maxFeeBasisPoints?: number;
  /** Bounds on a payment's amount per currency, such as `{ usd: { min: 0.05, max: 5 } }`. None by default. */
  amountLimits?: Record<string, AmountLimit>;
  /** Random failures to inject. None by default. */
  faults?: Faults;
}

/** The stand-in for Code's server that `createSandbox` returns. */
export interface Sandbox extends Wallet, Triggers {
  /** Takes the payer's actions by POST at `/sandbox/ACTION/ID`, and envelopes by POST at any other path. */
  fetch(request: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** Serves one call, such as an intent's stream, on an open WebSocket. */
  accept(socket: ServerSocket): Promise<void>;
  /** The key that signs the webhooks, in base58, for `verifyWebhook`. */
  readonly publicKey: string;
}

const SANDBOX_KEYS = ["keypair", "verifiers", "fetch", "maxIntents", "maxFeeBasisPoints", "amountLimits", "faults"];
const NOTICE = "This is barewire's sandbox of the Code API. It moves no money.";
const ACTIONS = ["scan", "approve", "reject", "redeliver", "holdStream", "releaseStream"] as const;
type Action = (typeof ACTIONS)[number];
const ACTION_PATH = new RegExp(`/sandbox/(${ACTIONS.join("|")})/([^/]*)/?$`);
const ROUTES = ["POST / with an envelope", ...ACTIONS.map((action) => `POST /sandbox/${action}/ID`)];

/**
 * Creates an in-memory server for the Code API, which can also play the payer. It verifies signatures and applies the
 * real server's rules, and it moves no money.
 * @example const sandbox = await createSandbox(); createClient({ url: "http://sandbox.test", fetch: sandbox.fetch });
 */
export async function createSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  checkOnlyOptions(options, SANDBOX_KEYS, invalidArgument);
  const { maxIntents = 10_000, maxFeeBasisPoints = 5000, keypair = await Keypair.generate() } = options;
  ensure(checkLimit("maxIntents", maxIntents, invalidArgument) >= 1, "maxIntents must be 1 or more");
  checkLimit("maxFeeBasisPoints", maxFeeBasisPoints, invalidArgument);
  ensure(typeof keypair?.sign === "function" && keypair.address, "keypair must be a Keypair; was it awaited?");
  checkFunction("fetch", options.fetch, invalidArgument);
  const verifiers = options.verifiers ? readVerifiers(options.verifiers) : undefined;
  const amountLimits = readAmountLimits(options.amountLimits ?? {});
  const shouldInject = createFaults(options.faults ?? {});

  const store = new Store(maxIntents);
  const dispatch = createSequencer(store, { maxFeeBasisPoints, amountLimits, verifiers });
  const wallet = createWallet(store, keypair, options.fetch ?? undefined, shouldInject);
  const proxy = createProxy({ transport: createSandboxTransport(store, dispatch, failAtRandom) });

  function failAtRandom(): void {
    if (shouldInject("internal")) throw new ServerError("internal", "a fault that the sandbox was asked for");
  }

  async function answerCall(request: Request): Promise<Response> {
    const isLost = shouldInject("lostReplies");
    const response = await answerEnvelope(request, async (call) => {
      failAtRandom();
      return dispatch(call);
    });
    return isLost ? json(502, { error: "the reply was lost, as the sandbox was asked for" }) : response;
  }

  async function answerAction(action: Action, id: string, query: URLSearchParams): Promise<Response> {
    try {
      if (action === "approve") return json(200, await wallet.approve(id, { login: query.get("login") !== "false" }));
      return json(200, (await wallet[action](id)) ?? {});
    } catch (error) {
      if (error instanceof IntentError) return json(400, { error: error.message });
      if (error instanceof ServerError) return json(error.code === "not_found" ? 404 : 409, { error: error.message });
      throw error;
    }
  }

  async function fetch(input: Request | string | URL, init?: RequestInit): Promise<Response> {
    const request = toRequest(input, init);
    const { pathname, searchParams } = new URL(request.url);
    const action = ACTION_PATH.exec(pathname);
    if (request.method === "OPTIONS") return answerPreflight(request);
    if (request.method === "POST" && action) return answerAction(action[1] as Action, action[2], searchParams);
    if (request.method === "POST") return answerCall(request);
    if (request.method === "GET" && !action) return json(200, { publicKey: keypair.address, routes: ROUTES });
    return json(405, { error: "use POST" }, { allow: "POST" });
  }

  return { ...wallet, fetch, accept: proxy.accept, publicKey: keypair.address };
}

function readVerifiers(verifiers: NonNullable<SandboxOptions["verifiers"]>): Map<string, string[]> {
  const isTable = kindOf(verifiers) === "Object" && Object.values(verifiers).every(Array.isArray);
  ensure(isTable, 'verifiers must be like { "example.com": [verifier] }');
  return new Map(Object.entries(verifiers).map(([domain, keys]) => [checkDomain(domain), keys.map(verifierAddress)]));
}

function readAmountLimits(limits: NonNullable<SandboxOptions["amountLimits"]>): Map<string, AmountLimit> {
  const isLimit = (limit: AmountLimit): boolean =>
    typeof limit?.min === "number" && typeof limit.max === "number" && limit.min <= limit.max;
  const isTable = kindOf(limits) === "Object" && Object.values(limits).every(isLimit);
  ensure(isTable, "amountLimits must be like { usd: { min: 0.05, max: 5 } }");
  return new Map(Object.entries(limits).map(([currency, limit]) => [readCurrency(currency), limit]));
}

function json(status: number, body: object, headers?: Record<string, string>): Response {
  return Response.json({ notice: NOTICE, ...body }, { status, headers: { ...CORS, ...headers } });
}
