// Each argument of the network entry points, and each option inside one, is replaced in turn by values of other kinds.
// The call may take the value or refuse it, but it must not fail with the platform's TypeError or RangeError.

import { inspect } from "node:util";
import { BarewireError } from "barewire";
import { createSender } from "barewire/envelope";
import { createGrpcClient, listServices, reflect, webTransport } from "barewire/grpc";
import {
  codePaymentsJson,
  createClient,
  Keypair,
  loginIntent,
  paymentIntent,
  verifyMessage,
  verifyWebhook,
} from "barewire/intents";
import { GetStatusRequest } from "barewire/messages";
import { http2Transport, serve } from "barewire/node";
import { createProxy, createSandbox } from "barewire/server";
import { expect, onTestFinished, test } from "vitest";
import { all } from "../helpers/all.ts";
import { authority, server } from "../helpers/certificates.ts";
import { Echo, startGrpcJs } from "../helpers/grpc-servers.ts";
import { HOOK, order } from "../helpers/peer-client.ts";

const WRONG = [
  undefined,
  null,
  true,
  Number.NaN,
  -1.5,
  5n,
  "?",
  Symbol("x"),
  () => {},
  {},
  Object.create(null),
  [],
  [null],
  Promise.resolve(),
];

/** Copies of a list or a plain object, each with one value somewhere inside it replaced. */
function* variants(valid, path = "") {
  const isList = Array.isArray(valid);
  if (!isList && valid?.constructor !== Object) return;
  for (const key of Object.keys(valid)) {
    const replace = (value) => Object.assign(isList ? [...valid] : { ...valid }, { [key]: value });
    for (const wrong of WRONG) yield [`${path}/${key} = ${inspect(wrong)}`, replace(wrong)];
    for (const [name, inner] of variants(valid[key], `${path}/${key}`)) yield [name, replace(inner)];
  }
}

async function foreignErrors(cases) {
  const found = [];
  for (const [title, [run, ...valid]] of Object.entries(cases)) {
    await run(...valid);
    for (const [name, args] of variants(valid)) {
      try {
        await run(...args);
      } catch (error) {
        // What wraps a platform's error must not blame the network for it.
        const isMisnamed = error.cause instanceof TypeError;
        if (!(error instanceof BarewireError) || isMisnamed) found.push(`${title} ${name}: ${error}`);
      }
    }
  }
  return found;
}

/** Wrong values are put in the place of such an object, and not inside it. */
const whole = (object) => Object.create(Object.assign(object, { constructor: undefined }));
const signal = new AbortController().signal;
const limits = { timeoutMs: 5000, maxBytes: 100_000 };
const { cert, key } = server;

test("barewire/grpc", async () => {
  const transport = whole(http2Transport({ url: (await startGrpcJs()).url }));
  onTestFinished(() => transport.close());
  const client = createGrpcClient({ transport });
  const options = { ...limits, metadata: { a: "b" }, gzip: false, signal, onHeaders() {}, onTrailers() {} };
  const Say = { ...Echo.Say, request: whole({ ...Echo.Say.request }), response: whole({ ...Echo.Say.response }) };
  const cases = {
    webTransport: [webTransport, { url: "127.0.0.1:1", ...limits, metadata: {}, token() {}, text: true, fetch }],
    createGrpcClient: [(options) => createGrpcClient(options).unary(Say, {}), { transport }],
    unary: [client.unary, Say, {}, options],
    serverStream: [(...args) => all(client.serverStream(...args)), "test.v1.Echo/Repeat", new Uint8Array(0), {}],
    clientStream: [client.clientStream, whole({ ...Echo.Join }), [{}], {}],
    bidiStream: [(...args) => all(client.bidiStream(...args)), "test.v1.Echo/Chat", [new Uint8Array(0)], {}],
    call: [(...args) => all(transport.call(...args)), "/test.v1.Echo/Chat", new Uint8Array(0), {}],
    listServices: [listServices, transport, {}],
    reflect: [reflect, transport, { symbols: ["test.v1.Echo"] }],
  };
  expect(await foreignErrors(cases)).toEqual([]);
});

test("barewire/node", async () => {
  const tls = { ca: authority.cert, cert, key, servername: "echo.test", insecure: false };
  const handler = { fetch: () => new Response(), accept() {}, maxBytes: 100 };
  const cases = {
    http2Transport: [http2Transport, { url: "127.0.0.1:1", tls, authority: "echo.test", connectTimeoutMs: 5 }],
    serve: [
      async (...args) => (await serve(...args)).close(),
      handler,
      { port: 0, tls: { cert, key, clientCa: cert } },
    ],
  };
  expect(await foreignErrors(cases)).toEqual([]);
  await expect(serve(handler, { host: 5 })).rejects.toMatchObject({ name: "ServerError" });
});

test("barewire/server", async () => {
  const keypair = await Keypair.generate();
  const transport = whole(http2Transport({ url: (await startGrpcJs()).url }));
  const proxy = createProxy({ transport });
  const sandbox = await createSandbox();
  const tables = { services: { Echo: "test.v1.Echo" }, clientStreams: ["Echo.chat"] };
  const unknownId = (action) => [
    (id) => action(id).catch((error) => expect(error).toBeInstanceOf(BarewireError)),
    keypair.address,
  ];
  const cases = {
    createProxy: [createProxy, { transport, ...tables, ...limits, authorize: () => true }],
    createSandbox: [
      createSandbox,
      { keypair, verifiers: { "example.com": [keypair] }, fetch, maxIntents: 1, maxFeeBasisPoints: 1 },
    ],
    "proxy.fetch": [proxy.fetch, "http://proxy.test", { method: "POST" }],
    "sandbox.fetch": [sandbox.fetch, "http://sandbox.test", { method: "POST" }],
    accept: [
      createProxy({ transport, timeoutMs: 1 }).accept,
      whole({ addEventListener() {} }),
      new Request("http://proxy.test"),
    ],
    scan: unknownId(sandbox.scan),
    approve: unknownId(sandbox.approve),
    reject: unknownId(sandbox.reject),
  };
  expect(await foreignErrors(cases)).toEqual([]);
});

test("barewire/envelope and barewire/intents", async () => {
  const sandbox = await createSandbox({ fetch: async () => new Response() });
  const { url, close } = await serve(sandbox);
  onTestFinished(close);
  const code = createClient({ url });
  const verifier = await Keypair.generate();
  const login = { domain: "example.com", verifier };
  const [paid, open] = [await paymentIntent({ ...order, login }), await paymentIntent(order)];
  for (const intent of [paid, open]) await code.createIntent(intent);
  await code.registerWebhook(paid.id, HOOK);
  const { token } = (await sandbox.approve(paid.id)).webhook;
  const [message] = await code.pollMessages(paid);
  const call = {
    service: "MicroPayment",
    method: "getStatus",
    body: GetStatusRequest.encode({ intentId: { value: verifier.publicKey } }),
    version: "",
  };
  const waits = { retries: 0, retryDelayMs: 1, pollIntervalMs: 1 };
  const first = async (messages) => (await messages.next()) && messages.return();
  const cases = {
    createSender: [createSender, { url, fetch, headers: { a: "b" }, ...limits }],
    send: [createSender({ url }).send, call, { signal }],
    createClient: [createClient, { url, ...waits, ...limits, socketUrl: "ws://127.0.0.1:1", WebSocket: class {} }],
    "createClient, direct": [createClient, { transport: whole(webTransport({ url })), ...limits }],
    createIntent: [code.createIntent, open, { signal }],
    getStatus: [code.getStatus, paid.id, { signal }],
    registerWebhook: [code.registerWebhook, open.id, HOOK, { signal }],
    getUserId: [code.getUserId, paid.id, verifier, { signal }],
    messages: [(...args) => first(code.messages(...args)), paid, { signal }],
    waitFor: [code.waitFor, paid, { signal, timeoutMs: 5000 }],
    sendMessage: [code.sendMessage, open, { case: "codeScanned", value: { timestamp: {} } }, { signal }],
    pollMessages: [code.pollMessages, open, { signal }],
    ackMessages: [code.ackMessages, open, [whole({ ...message })], { signal }],
    paymentIntent: [
      paymentIntent,
      { ...order, fees: [{ destination: verifier.address, basisPoints: 1 }], login, idempotencyKey: "a" },
    ],
    loginIntent: [loginIntent, { ...login, verifier: { ...verifier }, clientSecret: paid.clientSecret }],
    verifyMessage: [verifyMessage, message, paid.id],
    verifyWebhook: [verifyWebhook, token, { publicKey: sandbox.publicKey, expect: { ...order, intent: paid.id } }],
    codePaymentsJson: [codePaymentsJson, [verifier]],
    fromSeed: [Keypair.fromSeed, new Uint8Array(32)],
    fromSecretKey: [Keypair.fromSecretKey, verifier.exportSecretKey()],
    sign: [verifier.sign, new Uint8Array(1)],
  };
  expect(await foreignErrors(cases)).toEqual([]);
});
