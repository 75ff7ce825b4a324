// A Code server made from the official message classes. It shares no code with src/, so the two cannot agree on a mistake.
import { createPublicKey, randomBytes, verify } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import * as rpc from "@code-wallet/rpc";
import { onTestFinished } from "vitest";

// ws ships no types.
export const { WebSocket, WebSocketServer } = createRequire(import.meta.url)("ws");

interface Peer {
  on(event: string, listener: (data: Buffer) => void): void;
  send(data: Uint8Array): void;
}
type Wrapped = { value: Uint8Array } | undefined;
type Encodable = { toBinary(): Uint8Array };
type MessageInit = ConstructorParameters<typeof rpc.Message>[0];

/** "drop" cuts the connection before the call is served and "lose" after. `body` stands in for the reply. */
export type Fault =
  "drop" | "lose" | "stall" | { http?: number; error?: string; retryAfter?: string; body?: Uint8Array };

const hex = (wrapped: Wrapped) => Buffer.from(wrapped?.value ?? []).toString("hex");
const ok = (body: Uint8Array) => new rpc.Common.Response({ body: new Uint8Array(body) }).toBinary();
const refusal = (message: string) => new rpc.Common.Response({ result: 1, message }).toBinary();

function authenticate(key: Wrapped, signed: Encodable, signature: Wrapped): void {
  const x = Buffer.from(key?.value ?? []).toString("base64url");
  const publicKey = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
  if (!signature || !verify(null, signed.toBinary(), publicKey, signature.value)) throw new Error("[unauthenticated]");
}

function authenticateRequest(key: Wrapped, request: Encodable & { signature?: Wrapped }): void {
  const { signature } = request;
  request.signature = undefined;
  authenticate(key, request, signature);
  request.signature = signature;
}

/** Serves on 127.0.0.1 until the test ends. */
export async function startPeer() {
  const records = new Map<string, { messages: rpc.Message[]; bill?: string; webhook?: string; paid?: boolean }>();
  const streams = new Map<Peer, string>();
  const state = {
    faults: [] as Fault[],
    streamFaults: [] as string[],
    calls: [] as string[],
    pongs: 0,
    opened: 0,
    onLost() {},
  };
  const user = new Uint8Array(32);

  function record(key: Wrapped) {
    const found = records.get(hex(key)) ?? { messages: [] };
    records.set(hex(key), found);
    return found;
  }
  function push(socket: Peer, responseOrPing: object): void {
    socket.send(ok(new rpc.OpenMessageStreamWithKeepAliveResponse({ responseOrPing } as never).toBinary()));
  }
  function store(key: Wrapped, init: MessageInit) {
    const message = new rpc.Message({ ...init, id: { value: new Uint8Array(randomBytes(16)) } });
    const { messages } = record(key);
    messages.push(message);
    // The whole list each time, so that every reader meets repeats.
    for (const [socket, id] of streams) if (id === hex(key)) push(socket, { case: "response", value: { messages } });
    return message.id;
  }

  const methods: Record<string, (body: Uint8Array) => Encodable> = {
    "Messaging.sendMessage"(body) {
      const { message = new rpc.Message(), rendezvousKey, signature } = rpc.SendMessageRequest.fromBinary(body);
      authenticate(rendezvousKey, message, signature);
      const { kind } = message;
      if (kind.case === "requestToReceiveBill" || kind.case === "requestToLogin") {
        if (kind.value.verifier) authenticateRequest(kind.value.verifier, kind.value);
        const intent = record(rendezvousKey);
        intent.bill ??= hex(signature);
        if (intent.paid || intent.bill !== hex(signature)) throw new Error("[invalid_argument] paid or different");
      }
      const messageId = store(rendezvousKey, { kind, sendMessageRequestSignature: signature });
      return new rpc.SendMessageResponse({ messageId });
    },
    "Messaging.pollMessages"(body) {
      const request = rpc.PollMessagesRequest.fromBinary(body);
      authenticateRequest(request.rendezvousKey, request);
      return new rpc.PollMessagesResponse({ messages: record(request.rendezvousKey).messages });
    },
    "Messaging.ackMessages"(body) {
      const { rendezvousKey, messageIds } = rpc.AckMessagesRequest.fromBinary(body);
      if (messageIds.length < 1 || messageIds.length > 1024) throw new Error("[invalid_argument] 1 to 1024 ids");
      const [intent, ids] = [record(rendezvousKey), new Set(messageIds.map(hex))];
      intent.messages = intent.messages.filter(({ id }) => !ids.has(hex(id)));
      return new rpc.AckMesssagesResponse();
    },
    "MicroPayment.getStatus"(body) {
      const { bill, paid, messages } = record(rpc.GetStatusRequest.fromBinary(body).intentId);
      const codeScanned = messages.some(({ kind }) => kind.case === "codeScanned");
      return new rpc.GetStatusResponse({ exists: !!bill, codeScanned, intentSubmitted: !!paid });
    },
    "MicroPayment.registerWebhook"(body) {
      const { intentId, url } = rpc.RegisterWebhookRequest.fromBinary(body);
      const intent = record(intentId);
      const result = intent.webhook ? 1 : !intent.bill ? 2 : intent.paid ? 3 : 0;
      if (result === 0) intent.webhook = url;
      return new rpc.RegisterWebhookResponse({ result });
    },
    "Identity.getLoginForThirdPartyApp"(body) {
      const request = rpc.GetLoginForThirdPartyAppRequest.fromBinary(body);
      authenticateRequest(request.verifier, request);
      const { paid } = record(request.intentId);
      return new rpc.GetLoginForThirdPartyAppResponse(paid ? { userId: { value: user } } : { result: 3 });
    },
  };

  function serve(name: string, body: Uint8Array): Uint8Array {
    try {
      return ok(methods[name](body).toBinary());
    } catch (error) {
      return refusal((error as Error).message);
    }
  }

  const server = createServer(async (request, response) => {
    const bytes = await buffer(request).catch(() => undefined);
    if (!bytes) return;
    const { service, method, body } = rpc.Common.Request.fromBinary(bytes);
    state.calls.push(method);
    const fault = state.faults.shift();
    if (typeof fault === "object") {
      response.writeHead(fault.http ?? 200, fault.retryAfter ? { "retry-after": fault.retryAfter } : {});
      return response.end(fault.error ? refusal(fault.error) : ok(fault.body ?? new Uint8Array()));
    }
    if (fault === "stall") return response.writeHead(200).write(Uint8Array.of(0x12));
    if (fault === "drop") return response.destroy();
    const reply = serve(`${service}.${method}`, body);
    if (fault !== "lose") return response.end(reply);
    state.onLost();
    return response.destroy();
  });

  const sockets = new WebSocketServer({ server });
  sockets.on("connection", (socket: Peer) => {
    socket.on("close", () => streams.delete(socket));
    socket.on("message", (data) => {
      try {
        const { service, method, body } = rpc.Common.Request.fromBinary(data);
        if (`${service}.${method}` !== "Messaging.openMessageStreamWithKeepAlive") throw new Error("[unimplemented]");
        const { requestOrPong: sent } = rpc.OpenMessageStreamWithKeepAliveRequest.fromBinary(body);
        if (sent.case === "pong" && sent.value.timestamp) state.pongs++;
        if (sent.case !== "request") return;
        authenticateRequest(sent.value.rendezvousKey, sent.value);
        if (state.streamFaults.length > 0) throw new Error(state.streamFaults.shift());
        streams.set(socket, hex(sent.value.rendezvousKey));
        state.opened++;
        push(socket, { case: "ping", value: { pingDelay: { seconds: 5n } } });
        push(socket, { case: "response", value: { messages: record(sent.value.rendezvousKey).messages } });
      } catch (error) {
        socket.send(refusal((error as Error).message));
      }
    });
  });

  function cutSockets(): void {
    for (const socket of sockets.clients) socket.terminate();
  }
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    cutSockets();
    server.close().closeAllConnections();
  });
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return Object.assign(state, {
    url: `http://${host}`,
    socketUrl: `ws://${host}`,
    cutSockets,
    openSockets: (): number => sockets.clients.size,
    webhook: (value: Uint8Array) => record({ value }).webhook,
    emit: (value: Uint8Array, kind: string) => store({ value }, { kind: { case: kind, value: {} } } as MessageInit),
    pay(value: Uint8Array) {
      record({ value }).paid = true;
      store({ value }, { kind: { case: "intentSubmitted", value: {} } });
    },
  });
}
