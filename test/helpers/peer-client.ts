import { type ClientOptions, createClient, paymentIntent } from "barewire/intents";
import { startPeer, WebSocket } from "./peer-server.ts";

export const ZERO_ADDRESS = "1".repeat(32);
export const order = { amount: "0.25", currency: "usd", destination: ZERO_ADDRESS };
export const HOOK = "http://127.0.0.1/hook";

/** A peer server, a quick client for it, and an intent that is not yet sent. */
export async function setUp({ by, ...options }: Partial<ClientOptions> & { by?: string } = {}) {
  const peer = await startPeer();
  const socket = by === "socket" && { socketUrl: peer.socketUrl, WebSocket };
  const code = createClient({ url: peer.url, retryDelayMs: 1, pollIntervalMs: 5, ...socket, ...options });
  const intent = await paymentIntent(order);
  return { peer, code, intent, key: intent.rendezvous.publicKey };
}
