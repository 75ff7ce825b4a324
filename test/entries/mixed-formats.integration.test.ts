// A program can load the built package twice, by `import` and by `require`. Each copy must take the other's objects.
import { once } from "node:events";
import { request } from "node:https";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { entries } from "../../tsup.config.ts";
import { alice, authority, server } from "../helpers/certificates.ts";
import { startCodeGrpc } from "../helpers/code-grpc.ts";
import { Echo, startGrpcJs } from "../helpers/grpc-servers.ts";
import { order } from "../helpers/peer-client.ts";

const require = createRequire(import.meta.url);
const loadAll = async (load) => Object.assign({}, ...(await Promise.all(Object.keys(entries).map(load))));
const imported = await loadAll((name) => import(new URL(`../../dist/${name}.js`, import.meta.url).href));
const required = await loadAll((name) => require(`../../dist/${name}.cjs`));

const services = { Echo: "test.v1.Echo" };
const say = (note) => ({ service: "Echo", method: "say", body: Echo.Say.request.encode(note) });

test("the two copies are apart", () => {
  expect(imported.GrpcError).not.toBe(required.GrpcError);
  expect(Object.keys(imported)).toEqual(expect.arrayContaining(Object.keys(required)));
});

describe.each([
  ["import, with objects from require", imported, required],
  ["require, with objects from import", required, imported],
])("%s", (_, own, other) => {
  const senderTo = (proxy) => own.createSender({ url: "http://proxy.test", fetch: proxy.fetch });

  test("a codec works inside a codec, and an error keeps its path", () => {
    const Inner = other.message("Inner", { n: other.field(1, "int32") });
    const Outer = own.message("Outer", { items: own.repeated(1, Inner) });
    expect(Outer.decode(Outer.encode({ items: [{ n: 5 }] }))).toEqual({ items: [{ n: 5 }] });
    expect(() => Outer.encode({ items: [{ n: "x" }] })).toThrow(expect.objectContaining({ path: "items[0].n" }));
  });

  test("a schema's types go to JSON, text and the tools, with the Any types of their schema", () => {
    const Box = other
      .parseProto(`syntax = "proto3"; import "google/protobuf/any.proto";
        message Box { google.protobuf.Any item = 1; } message Gift { int32 cents = 1; }`)
      .message("Box");
    const json = '{"item":{"@type":"x/Gift","cents":5}}';
    const value = own.fromJson(Box, json);
    expect(own.toJson(Box, own.fromText(Box, own.toText(Box, value)))).toBe(json);
    expect(own.explain(Box.encode(value), Box).fields[0].name).toBe("item");
    expect(own.diff(Box.encode(value), Box.encode({}), Box).verdict).toBe("different");
  });

  test("a transport serves a client, and its errors are GrpcErrors", async () => {
    const transport = other.http2Transport({ url: (await startGrpcJs()).url });
    const client = own.createGrpcClient({ transport });
    const Say = (await own.reflect(transport)).method("Say");
    expect((await client.unary(Say, { text: "a" })).text).toBe("a");
    const error = await client.unary(Say, { status: 5 }).catch((error) => error);
    expect([error.code, error instanceof own.GrpcError, error instanceof own.ServerError]).toEqual([
      "not_found",
      true,
      false,
    ]);
  });

  test("reflection tries both versions", async () => {
    const transport = other.http2Transport({ url: (await startGrpcJs({ reflection: false })).url });
    await expect(own.listServices(transport)).rejects.toThrow("does not offer reflection");
  });

  test("a proxy passes on a transport's status and a hook's refusal", async () => {
    const transport = other.http2Transport({ url: (await startGrpcJs()).url });
    const gone = senderTo(own.createProxy({ transport, services })).send(say({ status: 5, text: "gone" }));
    await expect(gone).rejects.toThrow("[not_found] gone");
    const authorize = () => Promise.reject(new other.ServerError("unauthenticated", "who?"));
    const refused = senderTo(own.createProxy({ transport, services, authorize })).send(say({}));
    await expect(refused).rejects.toThrow("[unauthenticated] who?");
  });

  test("the verified peer reaches a proxy, and a request cannot claim one", async () => {
    const peers = [];
    const transport = other.http2Transport({ url: (await startGrpcJs()).url });
    const proxy = own.createProxy({ transport, services, authorize: ({ peer }) => peers.push(peer?.commonName) > 0 });
    const headers = { "barewire.peer": '{"commonName":"bob"}', peer: "bob" };
    for (const clientCa of [authority.cert, undefined]) {
      const { url, close } = await other.serve(proxy, { tls: { cert: server.cert, key: server.key, clientCa } });
      onTestFinished(close);
      const outgoing = request(url, {
        method: "POST",
        ca: authority.cert,
        cert: alice.cert,
        key: alice.key,
        headers,
        agent: false,
      });
      await buffer((await once(outgoing.end(own.RequestEnvelope.encode(say({}))), "response"))[0]);
    }
    expect(peers).toEqual(["alice", undefined]);
  });

  test("keys and intents work with a client and a sandbox", async () => {
    const [keypair, verifier] = [await other.Keypair.generate(), await other.Keypair.generate()];
    const fetch = async () => new Response();
    const sandbox = await own.createSandbox({ keypair, verifiers: { "example.com": [verifier] }, fetch });
    const { url, close } = await other.serve(sandbox);
    onTestFinished(close);
    const code = own.createClient({ url });
    for (const { paymentIntent } of [own, other]) {
      const intent = await paymentIntent({ ...order, login: { domain: "example.com", verifier } });
      await code.createIntent(intent);
      await code.registerWebhook(intent.id, "https://example.com/hook");
      const { user, webhook } = await sandbox.approve(intent.id);
      expect([await code.waitFor(intent), await code.getUserId(intent.id, verifier)]).toEqual(["submitted", user]);
      expect(await own.verifyWebhook(webhook.token, { publicKey: keypair.publicKey })).toMatchObject({ user });
    }
  });

  test("the Code client speaks gRPC over a transport, and its limit is named", async () => {
    const transport = other.http2Transport({ url: (await startCodeGrpc()).url });
    const intent = await own.paymentIntent(order);
    await own.createClient({ transport }).createIntent(intent);
    const error = await own
      .createClient({ transport, maxBytes: 1 })
      .getStatus(intent.id)
      .catch((error) => error);
    expect(error).toBeInstanceOf(own.EnvelopeError);
    expect(error).toMatchObject({ code: "too-large", limit: { option: "maxBytes", value: 1 } });
    expect(error.message).toBe("resource_exhausted: a reply is over the limit of 1 bytes (maxBytes)");
  });
});

test("instanceof takes neither another library's error of the same name, nor a base class for its subclass", () => {
  class Denied extends imported.ServerError {}
  const foreign = Object.assign(new Error("secret"), { name: "ServerError", code: 13 });
  const errors = [foreign, null, new imported.ServerError("internal", ""), new Denied("internal", "")];
  expect(errors.map((error) => error instanceof imported.ServerError)).toEqual([false, false, true, true]);
  expect(errors.map((error) => error instanceof Denied)).toEqual([false, false, false, true]);
});
