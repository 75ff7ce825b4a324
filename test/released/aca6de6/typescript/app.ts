// An application over generated.ts, which the released `barewire generate` printed, and over the public types.
import assert from "node:assert/strict";
import type {
  AnyMessage,
  ByteInput,
  Bytes,
  BytesError,
  Codec,
  DeclaredCodec,
  DecodeOptions,
  EncodeOptions,
  Enumeration,
  Field,
  FieldInfo,
  Infer,
  InferInit,
  Int64Input,
  MapKeyType,
  Oneof,
  ScalarType,
  WireError,
  WireField,
} from "barewire";
import {
  enumeration,
  field,
  fromHex,
  map,
  message,
  oneof,
  optional,
  readFields,
  repeated,
  required,
  toHex,
  WireType,
} from "barewire";
import type { EnvelopeError, Sender, SenderOptions } from "barewire/envelope";
import {
  createGrpcClient,
  type ErrorDetail,
  type GrpcCallOptions,
  type GrpcClient,
  type Metadata,
  type Transport,
  type WebTransportOptions,
} from "barewire/grpc";
import {
  type Diff,
  diff,
  type ExplainedField,
  type Explanation,
  edit,
  explain,
  type InspectError,
} from "barewire/inspect";
import {
  type Client,
  type ClientOptions,
  createClient,
  type Intent,
  type IntentError,
  type IntentStatus,
  Keypair,
  type LoginClaims,
  type LoginOptions,
  type PaymentClaims,
  type PaymentOptions,
  paymentIntent,
  type Signer,
  verifyWebhook,
} from "barewire/intents";
import { GetStatusResponse, type Message, type Method, MicroPayment } from "barewire/messages";
import type { Http2TransportOptions, ServeOptions, Server } from "barewire/node";
import {
  fromJson,
  packAny,
  parseProto,
  type Schema,
  type SchemaError,
  type Service,
  type ServiceMethod,
  toJson,
  unpackAny,
} from "barewire/schema";
import {
  createProxy,
  createSandbox,
  type EnvelopeProxy,
  type ProxyCall,
  type ProxyOptions,
  type Sandbox,
  type SandboxOptions,
} from "barewire/server";
import { Category, Echo, Record as Legacy, Note, Order, Order_Line, Record_Level, Status } from "./generated.js";

const line: Order_Line = Order_Line.decode(fromHex("0a0161"));
const init: InferInit<typeof Order> = {
  orderId: "7",
  status: Status.values.STATUS_PAID,
  lines: [line, { count: 2 }],
  totals: new Map([["usd", 3]]),
  payment: { case: "card", value: "x" },
  placedAt: { seconds: 1 },
  detail: packAny(Note, { text: "hi" }),
  record: {
    id: 1,
    level: Record_Level.values.LOW,
    sums: Uint32Array.of(1),
    extra: { remark: "r" },
    parent: { id: 2 },
    "[legacy.origin]": "o",
  },
  category: { name: "a", children: [{ children: [{ name: "c" }] }] },
  linesById: new Map([[1n, line]]),
};
const bytes: Bytes = Order.encode(init);
const order: Order = Order.decode(bytes);
const id: bigint = order.orderId;
const status: number = order.status;
const total: bigint | undefined = order.totals.get("usd");
const card: string | undefined = order.payment?.case === "card" ? order.payment.value : undefined;
const leaf: Category | undefined = order.category?.children[0].children[0];
const parent: Legacy | undefined = order.record?.parent;
const note: Note | undefined = order.detail && unpackAny(Note, order.detail);
assert.deepEqual([id, status, total, card, leaf?.name, parent?.id, note?.text], [7n, 2, 3n, "x", "c", 2, "hi"]);
assert.deepEqual(Order.encode(fromJson(Order, toJson(Order, order, { types: [Note] }), { types: [Note] })), bytes);
assert.equal(toHex(Legacy.encode({ id: 1, marks: [1, 2], extra: {} })), "0801180118022b2c");
assert.equal(toHex(Category.encode({ children: [{}] })), "1200");
// Any number is a value of an enum, and a decoded value can be changed.
order.status = 99;
order.lines.push(line);
assert.equal(Order.decode(Order.encode(order)).status, 99);
// @ts-expect-error A count is a number.
assert.throws(() => Note.encode({ count: true }));
// @ts-expect-error A oneof has only its members.
assert.throws(() => Order.encode({ payment: { case: "cash", value: "x" } }));

const Role: Enumeration<{ GUEST: 0 }> = enumeration("Role", { GUEST: 0 });
const declarations = {
  id: required(1, "int64"),
  role: field(2, Role),
  notes: repeated(3, Note),
  tags: map(4, "string", "bool"),
  age: optional(5, "int32"),
  to: oneof({ mail: field(6, "string") }),
};
const User: DeclaredCodec<typeof declarations> = message("User", declarations);
const user: Infer<typeof User> = { id: 1n, role: 0, notes: [], tags: new Map(), to: { case: "mail", value: "m" } };
const options: EncodeOptions & DecodeOptions = { maxDepth: 5, allowPartial: true, ignoreUnknownKeys: true };
const roundTrip = <Value, Init>(type: Codec<Value, Init>, value: Init): Value =>
  type.decode(type.encode(value, options), options);
assert.deepEqual(roundTrip(User, user), user);
const fields: WireField[] = readFields(bytes);
assert.equal(fields[0].wireType === WireType.VARINT && fields[0].value + 1n, 8n);

const explanation: Explanation = explain(bytes, Order, { maxDepth: 9 });
const first: ExplainedField = explanation.fields[0];
const difference: Diff = diff(bytes, edit(bytes, "order_id", { set: 8 }, Order), Order);
assert.deepEqual([first.name, difference.verdict], ["order_id", "different"]);
const schema: Schema = parseProto(
  'syntax = "proto3"; message M { int32 a = 1; } service S { rpc Get(M) returns (M); }',
);
const service: Service = schema.service("S");
const method: ServiceMethod = service.methods[0];
const loose: AnyMessage = method.request.decode(fromHex("0801"));
assert.equal(loose.a, 1);

const transport: Transport = {
  duplex: true,
  async *call(_path, requests) {
    if (requests instanceof Uint8Array) yield requests;
    else for await (const request of requests as AsyncIterable<ByteInput>) yield request as Uint8Array;
  },
  close() {},
};
const grpc: GrpcClient = createGrpcClient({ transport });
const callOptions: GrpcCallOptions = { timeoutMs: 20_000, metadata: { a: "b" }, onHeaders(_headers: Metadata) {} };
const replies: Note[] = [
  await grpc.unary(Echo.Say, { text: "a" }, callOptions),
  await grpc.clientStream(Echo.Join, [{ text: "b" }]),
];
for await (const reply of grpc.serverStream(Echo.Repeat, { text: "c" })) replies.push(reply);
for await (const reply of grpc.bidiStream(Echo.Chat, [{ text: "d" }])) replies.push(reply);
assert.equal(replies.map(({ text }) => text).join(""), "abcd");
const proxy: EnvelopeProxy = createProxy({
  transport,
  maxBytes: 9,
  authorize: ({ method }: ProxyCall) => method === "say",
} satisfies ProxyOptions);
assert.equal(proxy.maxBytes, 9);

const sandbox: Sandbox = await createSandbox({ fetch: async () => new Response("ok") } satisfies SandboxOptions);
const client: Client = createClient({
  url: "http://sandbox.test",
  fetch: sandbox.fetch,
  retries: 0,
} satisfies ClientOptions);
const verifier: Signer = await Keypair.generate();
const terms: PaymentOptions = {
  amount: 1,
  currency: "usd",
  destination: verifier.publicKey,
  login: { domain: "example.com", verifier } satisfies LoginOptions,
};
const intent: Intent = await paymentIntent(terms);
await client.createIntent(intent);
await client.registerWebhook(intent.id, new URL("https://example.com/hook"));
const { webhook } = await sandbox.approve(intent.id);
const claims: PaymentClaims = await verifyWebhook(webhook?.token ?? "", {
  publicKey: sandbox.publicKey,
  expect: { intent: intent.id },
});
const outcome: "submitted" | "rejected" = await client.waitFor(intent);
const received: Infer<typeof Message>[] = await client.pollMessages(intent);
const none: IntentStatus = GetStatusResponse.decode(fromHex(""));
assert.deepEqual([claims.intent, outcome, received.length > 0, none.exists], [intent.id, "submitted", true, false]);

// What follows is checked only by the compiler.
export const typed = [
  MicroPayment.getStatus satisfies Method<unknown, unknown>,
  declarations.id satisfies Field<"int64", "required">,
  declarations.to satisfies Oneof,
  User satisfies Codec,
  { number: 1, key: "a", name: "a", label: "implicit", type: "bool", packed: false } satisfies FieldInfo,
  ["1", 1, 1n] satisfies Int64Input[],
  "sfixed64" satisfies ScalarType & MapKeyType,
  { user: "u" } satisfies LoginClaims,
  { send: async () => bytes } satisfies Sender,
  { url: new URL("http://sandbox.test"), headers: new Headers() } satisfies SenderOptions,
  { typeUrl: "", value: bytes, text: "" } satisfies ErrorDetail,
  { url: "https://echo.test", text: true, token: () => null, allowPlaintextToken: false } satisfies WebTransportOptions,
  {
    url: "echo.test:1",
    tls: { ca: "", cert: bytes, key: "", servername: "", insecure: false },
  } satisfies Http2TransportOptions,
  { port: 0, tls: { cert: "", key: bytes, clientCa: "" } } satisfies ServeOptions,
  (server: Server): Promise<void> => server.close(),
  [
    "truncated",
    "invalid-tag",
    "invalid-varint",
    "invalid-utf8",
    "unmatched-group",
    "wrong-wire-type",
    "too-deep",
    "too-large",
    "invalid-value",
    "unknown-key",
    "missing-field",
    "invalid-declaration",
    "misuse",
  ] satisfies WireError["code"][],
  ["not-bytes", "invalid-hex", "invalid-base64", "invalid-base58", "too-long"] satisfies BytesError["code"][],
  [
    "remote",
    "http",
    "invalid-reply",
    "too-large",
    "timeout",
    "aborted",
    "network",
    "invalid-option",
  ] satisfies EnvelopeError["code"][],
  [
    "invalid-amount",
    "invalid-currency",
    "invalid-address",
    "invalid-fees",
    "invalid-nonce",
    "invalid-domain",
    "invalid-url",
    "invalid-key",
    "invalid-option",
    "refused",
    "invalid-token",
    "invalid-signature",
    "mismatch",
  ] satisfies IntentError["code"][],
  [
    "invalid-proto",
    "invalid-descriptor",
    "missing-import",
    "unknown-symbol",
    "invalid-json",
    "invalid-text",
    "invalid-value",
    "too-deep",
  ] satisfies SchemaError["code"][],
  [
    "invalid-text",
    "invalid-input",
    "invalid-path",
    "invalid-vectors",
    "invalid-option",
    "too-deep",
    "too-large",
  ] satisfies InspectError["code"][],
];
