// Every public function that takes options refuses a typo for each of them, and treats unrelated keys as promised.
// The options' names, and the list of such functions, are read from the built declarations.

import * as core from "barewire";
import * as envelope from "barewire/envelope";
import * as grpc from "barewire/grpc";
import * as inspect from "barewire/inspect";
import * as intents from "barewire/intents";
import * as node from "barewire/node";
import * as schema from "barewire/schema";
import * as server from "barewire/server";
import ts from "typescript";
import { beforeEach, describe, expect, test } from "vitest";
import { all } from "../helpers/all.ts";
import { server as certificate } from "../helpers/certificates.ts";
import { checker, exported, isOurs, isPublic } from "../helpers/declarations.ts";
import { Echo, startGrpcJs } from "../helpers/grpc-servers.ts";
import { HOOK, order } from "../helpers/peer-client.ts";

const { BytesError, WireError } = core;
const { EnvelopeError } = envelope;
const { GrpcError } = grpc;
const { InspectError } = inspect;
const { IntentError } = intents;
const { SchemaError } = schema;
const { ServerError } = server;

const bytes = core.fromHex("0801");
const Point = core.message("Point", { x: core.field(1, "int32") });
const PROTO = 'syntax = "proto3"; message Point { int32 x = 1; }';
const VECTORS = { version: 1, vectors: [{ name: "a", hex: "0801", protoscope: "1: 1" }] };
const tls = { cert: certificate.cert, key: certificate.key };
const login = { domain: "example.com", verifier: await intents.Keypair.generate() };
const fee = { destination: login.verifier.address, basisPoints: 1 };

// A sandbox with one intent that is paid, and one that is open.
const sandbox = await server.createSandbox({ fetch: async () => new Response() });
const endpoint = { url: "http://sandbox.test", fetch: sandbox.fetch };
const code = intents.createClient(endpoint);
const paid = await intents.paymentIntent({ ...order, login });
await code.createIntent(paid);
await code.registerWebhook(paid.id, HOOK);
const { token } = (await sandbox.approve(paid.id)).webhook;
const { publicKey } = sandbox;
const open = await intents.paymentIntent(order);
await code.createIntent(open);
const call = { service: "Messaging", method: "sendMessage", body: open.request };

let transport: grpc.Transport;
let client: grpc.GrpcClient;
beforeEach(async () => {
  transport = node.http2Transport({ url: (await startGrpcJs()).url });
  client = grpc.createGrpcClient({ transport });
});

const serve = async (options) => (await node.serve(sandbox, options)).close();

// `run` makes a call that works when it is given `valid` as its options.
const ignores = (errorClass, run, valid = {}) => ({ refusesUnrelated: false, errorClass, run, valid });
const refuses = (errorClass, run, valid = {}) => ({ refusesUnrelated: true, errorClass, run, valid });

/** By what a function does with a key that is like none of its options. Each keeps to what it did when it was released. */
const TABLE = {
  "toBase58(options)": ignores(BytesError, (o) => core.toBase58(bytes, o)),
  "fromBase58(options)": ignores(BytesError, (o) => core.fromBase58("2", o)),
  "toBase64(options)": ignores(BytesError, (o) => core.toBase64(bytes, o)),
  "Reader(options)": ignores(WireError, (o) => new core.Reader(bytes, o)),
  "readFields(options)": ignores(WireError, (o) => core.readFields(bytes, o)),
  "encodeDelimited(options)": ignores(WireError, (o) => core.encodeDelimited(bytes, o)),
  "decodeDelimited(options)": ignores(WireError, (o) => all(core.decodeDelimited(core.encodeDelimited(bytes), o))),
  "enumeration(options)": ignores(WireError, (o) => core.enumeration("E", { A: 0 }, o)),
  "field(options)": ignores(WireError, (o) => core.field(1, "int32", o)),
  "optional(options)": ignores(WireError, (o) => core.optional(1, "int32", o)),
  "required(options)": ignores(WireError, (o) => core.required(1, "int32", o)),
  "repeated(options)": ignores(WireError, (o) => core.repeated(1, "int32", o)),
  "map(options)": ignores(WireError, (o) => core.map(1, "string", "int32", o)),
  "encodeInto(options)": ignores(WireError, (o) => core.encodeInto(Point, { x: 1 }, new Uint8Array(9), 0, o)),
  "create(options)": ignores(WireError, (o) => core.create(Point, {}, o)),
  "clone(options)": ignores(WireError, (o) => core.clone(Point, {}, o)),
  "merge(options)": ignores(WireError, (o) => core.merge(Point, {}, {}, o)),
  "equals(options)": ignores(WireError, (o) => core.equals(Point, {}, {}, o)),
  "Codec.encode(options)": ignores(WireError, (o) => Point.encode({ x: 1 }, o)),
  "Codec.decode(options)": ignores(WireError, (o) => Point.decode(bytes, o)),

  "parseProto(options)": ignores(SchemaError, (o) => schema.parseProto(PROTO, o)),
  "loadDescriptorSet(options)": ignores(SchemaError, (o) => schema.loadDescriptorSet(core.fromHex("0a030a0161"), o)),
  "loadProto(options)": ignores(SchemaError, (o) => node.loadProto("test/grpc/other.proto", o)),
  "packAny(options)": ignores(SchemaError, (o) => schema.packAny(Point, {}, o)),
  "toJson(options)": ignores(SchemaError, (o) => schema.toJson(Point, {}, o)),
  "fromJson(options)": ignores(SchemaError, (o) => schema.fromJson(Point, "{}", o)),
  "toJsonValue(options)": ignores(SchemaError, (o) => schema.toJsonValue(Point, {}, o)),
  "fromJsonValue(options)": ignores(SchemaError, (o) => schema.fromJsonValue(Point, {}, o)),
  "toText(options)": ignores(SchemaError, (o) => schema.toText(Point, {}, o)),
  "fromText(options)": ignores(SchemaError, (o) => schema.fromText(Point, "", o)),

  "explain(options)": ignores(InspectError, (o) => inspect.explain(bytes, o)),
  "formatExplanation(options)": ignores(InspectError, (o) => inspect.formatExplanation(inspect.explain(bytes), o)),
  "diff(options)": ignores(InspectError, (o) => inspect.diff(bytes, bytes, o)),
  "edit(options)": ignores(InspectError, (o) => inspect.edit(bytes, "1", { remove: true }, o)),
  "edit(change)": refuses(InspectError, (o) => inspect.edit(bytes, "1", o), { set: 2, type: "int32" }),
  "encodeField(options)": ignores(InspectError, (o) => inspect.encodeField(1, "int32", ["1"], o)),
  "inferSchema(options)": ignores(InspectError, (o) => inspect.inferSchema([bytes], o)),
  "openInput(options)": ignores(InspectError, (o) => inspect.openInput("0801", o)),
  "wrapFrames(options)": ignores(InspectError, (o) => inspect.wrapFrames(bytes, o)),
  "unwrapFrames(options)": ignores(InspectError, (o) => inspect.unwrapFrames(inspect.wrapFrames(bytes), o)),
  "makeVectors(options)": ignores(InspectError, (o) => inspect.makeVectors(Point, o)),
  "commandTestee(options)": ignores(core.BarewireError, (o) => node.commandTestee("cat", o)),
  "verifyAgainst(options)": ignores(InspectError, (o) => inspect.verifyAgainst(VECTORS, (input) => input, o)),
  "verifyVectors(options)": ignores(InspectError, (o) => inspect.verifyVectors(VECTORS, o)),

  "createSender(options)": ignores(EnvelopeError, envelope.createSender, endpoint),
  "Sender.send(call)": ignores(EnvelopeError, (o) => envelope.createSender(endpoint).send(o), call),
  "Sender.send(options)": ignores(EnvelopeError, (o) => envelope.createSender(endpoint).send(call, o)),
  "createClient(options)": ignores(EnvelopeError, intents.createClient, endpoint),
  "Client.createIntent(options)": ignores(EnvelopeError, (o) => code.createIntent(open, o)),
  "Client.getStatus(options)": ignores(EnvelopeError, (o) => code.getStatus(open.id, o)),
  "Client.registerWebhook(options)": ignores(EnvelopeError, async (o) => {
    const { id } = await code.createIntent(await intents.paymentIntent(order));
    await code.registerWebhook(id, HOOK, o);
  }),
  "Client.getUserId(options)": ignores(EnvelopeError, (o) => code.getUserId(paid.id, login.verifier, o)),
  "Client.messages(options)": ignores(EnvelopeError, (o) => code.messages(paid, o).next()),
  "Client.waitFor(options)": ignores(EnvelopeError, (o) => code.waitFor(paid, o)),
  "Client.sendMessage(options)": ignores(EnvelopeError, (o) =>
    code.sendMessage(open, { case: "codeScanned", value: { timestamp: {} } }, o),
  ),
  "Client.pollMessages(options)": ignores(EnvelopeError, (o) => code.pollMessages(open, o)),
  "Client.ackMessages(options)": ignores(EnvelopeError, (o) => code.ackMessages(open, [], o)),
  "paymentIntent(options)": refuses(IntentError, intents.paymentIntent, order),
  "paymentIntent(options.login)": ignores(IntentError, (o) => intents.paymentIntent({ ...order, login: o }), login),
  "paymentIntent(options.fees)": ignores(IntentError, (o) => intents.paymentIntent({ ...order, fees: [o] }), fee),
  "loginIntent(options)": refuses(IntentError, intents.loginIntent, login),
  "verifyWebhook(options)": refuses(IntentError, (o) => intents.verifyWebhook(token, o), { publicKey }),
  "verifyWebhook(options.expect)": refuses(
    IntentError,
    (o) => intents.verifyWebhook(token, { publicKey, expect: o }),
    order,
  ),

  "createGrpcClient(options)": ignores(GrpcError, (o) =>
    grpc.createGrpcClient("TRANSPORT" in o ? o : { transport, ...o }),
  ),
  "GrpcClient.unary(options)": refuses(GrpcError, (o) => client.unary(Echo.Say, {}, o)),
  "GrpcClient.serverStream(options)": refuses(GrpcError, (o) => all(client.serverStream(Echo.Repeat, {}, o))),
  "GrpcClient.clientStream(options)": refuses(GrpcError, (o) => client.clientStream(Echo.Join, [], o)),
  "GrpcClient.bidiStream(options)": refuses(GrpcError, (o) => all(client.bidiStream(Echo.Chat, [], o))),
  "Transport.call(options)": refuses(GrpcError, (o) => all(transport.call("/test.v1.Echo/Say", new Uint8Array(), o))),
  "listServices(options)": refuses(GrpcError, (o) => grpc.listServices(transport, o)),
  "reflect(options)": refuses(GrpcError, (o) => grpc.reflect(transport, o)),
  "webTransport(options)": refuses(GrpcError, grpc.webTransport, { url: "127.0.0.1" }),
  "http2Transport(options)": refuses(GrpcError, node.http2Transport, { url: "127.0.0.1" }),
  "http2Transport(options.keepAlive)": refuses(
    GrpcError,
    (keepAlive) => node.http2Transport({ url: "127.0.0.1", keepAlive }),
    { timeMs: 1000 },
  ),
  "http2Transport(options.tls)": refuses(GrpcError, (o) => node.http2Transport({ url: "127.0.0.1", tls: o })),

  "serve(options)": ignores(ServerError, serve),
  "serve(options.tls)": ignores(ServerError, (o) => serve({ tls: o }), tls),
  "createProxy(options)": refuses(ServerError, (o) => server.createProxy({ transport, ...o })),
  "createSandbox(options)": refuses(ServerError, server.createSandbox),
  "createSandbox(options.faults)": refuses(ServerError, (faults) => server.createSandbox({ faults })),
  "Wallet.approve(options)": ignores(ServerError, async (o) => {
    const { id } = await code.createIntent(await intents.paymentIntent(order));
    return sandbox.approve(id, o);
  }),
};

const ERROR_FACTS = "an error's constructor must not throw another error";
const OWN_OBJECT = "an object of the caller's, which has other members too";

/** Parameters that have optional properties and are no options, with the reason. */
const NOT_OPTIONS = {
  "BarewireError(facts)": ERROR_FACTS,
  "BytesError(facts)": ERROR_FACTS,
  "SchemaError(place)": ERROR_FACTS,
  "InspectError(facts)": ERROR_FACTS,
  "EnvelopeError(details)": ERROR_FACTS,
  "GrpcError(facts)": ERROR_FACTS,
  "ServerError(facts)": ERROR_FACTS,
  "serve(handler)": OWN_OBJECT,
  "EnvelopeProxy.accept(socket)": OWN_OBJECT,
  "Sandbox.accept(socket)": OWN_OBJECT,
  "Handler.accept(socket)": "the caller writes this function",
  "MissingImportOptions.onMissingImport(warning)": "the caller writes this function",
  "DirectTransport.call(options)": "the caller writes this function, or gives a Transport",
  "GrpcClient.unary(method)": "a method of a service",
  "GrpcClient.serverStream(method)": "a method of a service",
  "GrpcClient.clientStream(method)": "a method of a service",
  "GrpcClient.bidiStream(method)": "a method of a service",
  "unpackAny(any)": "a decoded message",
  "formatExplanation(explanation)": "what explain returned",
};

/** The package's own object types that a value of this type may be, or be a list of. Messages are left out. */
function objectTypesOf(type) {
  if (type.isUnion()) return type.types.flatMap(objectTypesOf);
  if (checker.isArrayType(type)) return objectTypesOf(checker.getTypeArguments(type)[0]);
  const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
  return isObject && type.getProperties().some(isOurs) && !type.getProperty("$unknown") ? [type] : [];
}

const typeOf = (symbol) => checker.getTypeOfSymbol(symbol).getNonNullableType();
const hasOptional = (type) => type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Optional);
/** Unlike a codec, a signer or a transport, nested options are plain data. */
const isData = (type) => type.getProperties().every((member) => typeOf(member).getCallSignatures().length === 0);

/** Each public function, constructor and method, as its name and its type. */
function* callables() {
  // Only generated code calls the runtime. test/compile checks the options that it passes on.
  for (const { name, symbol } of exported.filter(({ path }) => path !== "barewire/runtime")) {
    const types = [];
    if (symbol.flags & ts.SymbolFlags.Value) types.push(checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) types.push(checker.getDeclaredTypeOfSymbol(symbol));
    for (const type of types) {
      yield [name, type];
      for (const member of type.getProperties().filter((member) => isOurs(member) && isPublic(member))) {
        // An inherited method goes by the name of the type that declares it.
        yield [`${member.declarations[0].parent.name?.text ?? name}.${member.name}`, typeOf(member)];
      }
    }
  }
}

/** From a place such as "serve(options.tls)" to the keys that are declared for it. */
const declared = new Map();

function addPlace(callable, path, type) {
  const place = `${callable}(${path})`;
  const members = type.getProperties();
  declared.set(place, new Set([...(declared.get(place) ?? []), ...members.map(({ name }) => name)]));
  if (place in NOT_OPTIONS) return;
  // The enums among `types` are plain data too, but they are not options.
  for (const member of members.filter(({ name }) => name !== "types")) {
    for (const inner of objectTypesOf(typeOf(member)).filter(isData)) {
      addPlace(callable, `${path}.${member.name}`, inner);
    }
  }
}

for (const [name, type] of callables()) {
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  for (const parameter of signatures.flatMap(({ parameters }) => parameters)) {
    // The compiler numbers a parameter that is destructured.
    const path = parameter.name.startsWith("__") ? "options" : parameter.name;
    for (const object of objectTypesOf(typeOf(parameter))) {
      if (hasOptional(object) || parameter.name === "options") addPlace(name, path, object);
    }
  }
}

test("the table has every place where the declarations take options", () => {
  expect([...declared.keys()].sort()).toEqual([...Object.keys(TABLE), ...Object.keys(NOT_OPTIONS)].sort());
});

describe.each(Object.entries(TABLE))("%s", (place, { errorClass, run, valid, refusesUnrelated }) => {
  const errorOf = async (options) => {
    try {
      await run(options);
    } catch (error) {
      return error;
    }
  };

  test("refuses a typo for each option, and names both", async () => {
    for (const key of declared.get(place)) {
      const { [key]: value = 1, ...others } = valid;
      const typo = key.toUpperCase();
      const error = await errorOf({ ...others, [typo]: value });
      expect(error, typo).toBeInstanceOf(errorClass);
      // `TYPE` is a typo for both `type` and `types`.
      expect(error.message).toMatch(new RegExp(`no option "${typo}"; did you mean "${key}s?"`));
    }
  });

  test(`${refusesUnrelated ? "refuses" : "ignores"} an unrelated key`, async () => {
    expect(await errorOf(valid)).toBeUndefined();
    const error = await errorOf({ ...valid, logLevel: "debug" });
    if (!refusesUnrelated) return expect(error).toBeUndefined();
    expect(error).toBeInstanceOf(errorClass);
    expect(error.message).toContain('no option "logLevel"');
  });
});

test.each([
  ["createClient(options)", "timeout"],
  ["createClient(options)", "pollInterval"],
  ["createSender(options)", "timeout"],
  ["createSender(options)", "header"],
  ["Client.waitFor(options)", "timeout"],
  ["Client.getStatus(options)", "singal"],
  ["serve(options.tls)", "clientCA"],
  ["Codec.decode(options)", "max_depth"],
])("%s refuses %s", async (place, typo) => {
  const { run, valid, errorClass } = TABLE[place];
  await expect(async () => run({ ...valid, [typo]: 1 })).rejects.toSatisfy(
    (error) => error instanceof errorClass && error.message.includes(`"${typo}"`),
  );
});

test("every limit refuses NaN", async () => {
  const limits = Object.keys(TABLE).flatMap((place) =>
    [...declared.get(place)].filter((key) => /^max[A-Z]|Ms$|^retries$/.test(key)).map((key) => [place, key]),
  );
  expect(limits.length).toBeGreaterThan(40);
  for (const [place, key] of limits) {
    const { run, valid } = TABLE[place];
    await expect(async () => run({ ...valid, [key]: Number.NaN }), `${place} ${key}`).rejects.toSatisfy(
      (error) => error instanceof core.BarewireError && error.message.includes(`${key} must be`),
    );
  }
});
