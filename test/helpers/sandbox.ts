import { toBase58 } from "barewire";
import { createClient, Keypair } from "barewire/intents";
import { serve } from "barewire/node";
import { createSandbox } from "barewire/server";
import { onTestFinished } from "vitest";

export const account = (byte) => toBase58(new Uint8Array(32).fill(byte));
export const payment = { amount: "0.25", currency: "usd", destination: account(1) };
export const login = { domain: "example.com", verifier: await Keypair.generate() };

/** The URL of a handler that is served until the test ends. */
export async function listen(handler) {
  const { url, close } = await serve(handler);
  onTestFinished(close);
  return url;
}

/** A sandbox, and a client that calls its handler with no socket between them. */
export async function setUpInProcess(options = {}) {
  const sandbox = await createSandbox(options);
  const endpoint = { url: "http://sandbox.test", fetch: sandbox.fetch };
  return { sandbox, endpoint, code: createClient(endpoint) };
}

/** A sandbox behind real HTTP, and a client for it. */
export async function setUp(options = {}) {
  const sandbox = await createSandbox(options);
  const url = await listen(sandbox);
  return { sandbox, url, code: createClient({ url }) };
}

/** A webhook's receiver that keeps what it is sent. */
export async function receiver(status = 200) {
  const calls = [];
  const url = await listen({
    async fetch(request) {
      calls.push({ type: request.headers.get("content-type"), token: await request.text() });
      return new Response(null, { status });
    },
  });
  return { url, calls };
}
