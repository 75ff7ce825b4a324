import { createServer } from "node:http";
import { inspect } from "node:util";
import { ServerCredentials } from "@grpc/grpc-js";
import { createGrpcClient, webTransport } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { describe, expect, test } from "vitest";
import { alice, authority, named, server, stranger } from "../helpers/certificates.ts";
import { Echo, listen, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";

const ca = authority.cert;
const say = (options, makeTransport = http2Transport) =>
  createGrpcClient({ transport: makeTransport(options) }).unary(Echo.Say, { text: "hi" });
const startTls = ({ cert, key }, mutual = false) =>
  startGrpcJs({
    credentials: ServerCredentials.createSsl(mutual ? ca : null, [{ cert_chain: cert, private_key: key }], mutual),
  });
const refused = (pattern) => ({ code: "unavailable", source: "connection", message: expect.stringMatching(pattern) });

describe("TLS", () => {
  test("is the default, and trusts a private authority only when told to", async () => {
    const { address: url } = await startTls(server);
    await expect(say({ url })).rejects.toMatchObject(refused(/certificate/));
    await expect(say({ url, tls: { ca: stranger.cert } })).rejects.toMatchObject(refused(/certificate/));
    expect((await say({ url, tls: { ca } })).text).toBe("hi");
    expect((await say({ url, tls: { insecure: true } })).text).toBe("hi");
  });

  test("checks the server's name, which can be overridden", async () => {
    const { address: url, seen } = await startTls(named);
    await expect(say({ url, tls: { ca } })).rejects.toMatchObject(refused(/does not match/));
    await expect(say({ url, tls: { ca, servername: "other.test" } })).rejects.toMatchObject(refused(/does not match/));
    await say({ url, tls: { ca, servername: "echo.test" }, authority: "virtual.test" });
    expect(seen.calls[0].getHost()).toBe("virtual.test");
  });

  test("a server that wants a client certificate refuses none, and an untrusted one", async () => {
    const { address: url, seen } = await startTls(server, true);
    await expect(say({ url, tls: { ca } })).rejects.toMatchObject(refused(/failed/));
    await expect(say({ url, tls: { ca, cert: stranger.cert, key: stranger.key } })).rejects.toMatchObject(
      refused(/failed/),
    );
    expect(seen.calls).toHaveLength(0);
    await say({ url, tls: { ca, cert: alice.cert, key: alice.key } });
    expect(seen.certificate.subject.CN).toBe("alice");
  });

  test("the wrong choice of TLS or plaintext names the other", async () => {
    await expect(say({ url: (await startGrpcJs()).address })).rejects.toMatchObject(refused(/try http:/));
    await expect(say({ url: (await startConnect()).address }, webTransport)).rejects.toMatchObject(
      refused(/try http:/),
    );
    await expect(say({ url: (await startTls(server)).url })).rejects.toMatchObject(refused(/try https:/));
  });
});

describe("a token function", () => {
  test("is called for each request", async () => {
    const [native, web] = [await startGrpcJs(), await startConnect()];
    const asked = [];
    const token = async (call) => `t${asked.push(call)}`;
    const client = createGrpcClient({ transport: http2Transport({ url: native.url, token }) });
    for (const _ of [1, 2]) await client.unary(Echo.Say, {});
    await say({ url: web.url, token }, webTransport);
    expect(native.seen.calls.map(({ metadata }) => metadata.get("authorization"))).toEqual([
      ["Bearer t1"],
      ["Bearer t2"],
    ]);
    expect(web.seen.headers[0].get("authorization")).toBe("Bearer t3");
    expect(asked[0]).toEqual({ url: native.url, path: "/test.v1.Echo/Say" });
  });

  // Making a transport connects to nothing.
  test.each([http2Transport, webTransport])(
    "is refused for plaintext beyond loopback, unless the caller says so",
    (makeTransport) => {
      const token = () => "secret";
      for (const host of ["echo.test", "127.0.0.1.test", "localhost.test", "192.0.2.1"]) {
        expect(() => makeTransport({ url: `http://${host}`, token })).toThrow("in plaintext");
        expect(makeTransport({ url: `http://${host}`, token, allowPlaintextToken: true })).toHaveProperty("call");
      }
      for (const url of ["http://localhost:1", "http://[::1]:1", "echo.test:443"]) {
        expect(makeTransport({ url, token })).toHaveProperty("call");
      }
    },
  );

  test("never follows a redirect", async () => {
    const target = await startConnect();
    const { url } = await listen(
      createServer((request, response) => response.writeHead(307, { location: target.url + request.url }).end()),
    );
    for (const secret of [{ token: () => "secret" }, { credentials: () => ({ "x-api-key": "secret" }) }]) {
      await expect(say({ url, ...secret }, webTransport)).rejects.toThrow("redirect");
    }
    expect(target.sockets).toHaveLength(0);
  });

  test("that fails, hangs or gives no token sends nothing, and no error shows a secret", async () => {
    const { url, seen } = await startGrpcJs();
    await expect(say({ url, token: () => Promise.reject(new Error("expired")) })).rejects.toMatchObject({
      code: "unauthenticated",
      cause: { message: "expired" },
    });
    await expect(say({ url, token: () => new Promise(() => {}), timeoutMs: 20 })).rejects.toMatchObject({
      code: "deadline_exceeded",
    });
    const error = await say({ url, token: () => "s3cret\r\nx-evil: 1" }).catch((error) => error);
    expect([error.code, inspect(error).includes("s3cret"), seen.calls.length]).toEqual(["unauthenticated", false, 0]);
  });
});

describe.each([
  ["HTTP/2", startGrpcJs, http2Transport],
  ["gRPC-Web", startConnect, webTransport],
])("a credentials function over %s", (_, start, makeTransport) => {
  const sent = ({ calls, headers }) =>
    calls?.map(({ metadata }) => metadata.toHttp2Headers()) ?? headers.map((each) => Object.fromEntries(each));
  const sentAs = (seen, name) => sent(seen).map((headers) => headers[name]?.toString().replace(/=+$/, ""));

  test("gives Headers or a record for each request, at once or later", async () => {
    const { url, seen } = await start();
    const answers = [
      new Headers({ Authorization: "Basic a", "x-id-bin": "/w==" }),
      Promise.resolve({ Authorization: "Basic b", "x-id-bin": Uint8Array.of(254) }),
      undefined,
    ];
    const asked = [];
    const credentials = (call) => answers[asked.push(call) - 1];
    const client = createGrpcClient({ transport: makeTransport({ url, credentials }) });
    for (const _ of answers) await client.unary(Echo.Say, {}, { metadata: { authorization: "own" } });
    expect(sentAs(seen, "authorization")).toEqual(["Basic a", "Basic b", "own"]);
    expect(sentAs(seen, "x-id-bin")).toEqual(["/w", "/g", undefined]);
    expect(asked[0]).toEqual({ url, path: "/test.v1.Echo/Say" });
  });

  test("adds to a token", async () => {
    const { url, seen } = await start();
    await say({ url, token: () => "t", credentials: () => ({ "x-api-key": "k" }) }, makeTransport);
    expect([sentAs(seen, "authorization"), sentAs(seen, "x-api-key")]).toEqual([["Bearer t"], ["k"]]);
  });

  // Making a transport connects to nothing.
  test("is refused for plaintext beyond loopback, unless the caller says so", () => {
    const options = { url: "http://echo.test", credentials: () => ({}) };
    expect(() => makeTransport(options)).toThrow("credentials would go to echo.test in plaintext");
    expect(makeTransport({ ...options, allowPlaintextToken: true })).toHaveProperty("call");
  });

  test("that fails, hangs or gives bad headers sends nothing, and no error shows a secret", async () => {
    const { url, seen } = await start();
    const failure = (credentials, options) =>
      say({ url, credentials, ...options }, makeTransport).catch((error) => error);
    expect(await failure(() => Promise.reject(new Error("expired")))).toMatchObject({
      code: "unauthenticated",
      cause: { message: "expired" },
    });
    expect((await failure(() => new Promise(() => {}), { timeoutMs: 20 })).code).toBe("deadline_exceeded");
    expect((await failure(() => ({ a: "s".repeat(70_000) }))).limit.option).toBe("maxMetadataBytes");
    for (const given of [
      "s3cret",
      ["s3cret"],
      { a: "s3cret\r\nx-evil: 1" },
      { "Bearer s3cret": "" },
      { a: ["s3cret", 5] },
      { ":authority": "s3cret" },
      { "content-type": "s3cret" },
      new Headers({ a: "s3cret\xe9" }),
      new Headers({ "a-bin": "s3cret!" }),
    ]) {
      const error = await failure(() => given);
      expect([error.code, error.source, inspect(error).includes("s3cret")]).toEqual([
        "unauthenticated",
        "client",
        false,
      ]);
    }
    expect(sent(seen)).toEqual([]);
  });
});

test.each([
  [{ url: "a:1", credentials: { authorization: "s3cret" } }, "credentials must be a function"],
  [{ url: "a:1", maxMetadataBytes: Number.NaN }, "maxMetadataBytes"],
  [{ url: "ftp://a" }, "url must be"],
  [{ url: "https://user:s3cret@a" }, "url must be"],
  [{ url: "a:1", token: "s3cret" }, "token must be a function"],
  [{ url: "a:1", metadata: { a: "s3cret\n" } }, "printable ASCII"],
  [{ url: "a:1", metadata: { "a-bin": "s3cret" } }, "takes bytes"],
  [{ url: "a:1", metadata: { ":path": "/" } }, "a metadata name"],
  [{ url: "a:1", metadata: { "grpc-timeout": "1S" } }, "reserved"],
  [{ url: "a:1", timeoutMs: 0 }, "timeoutMs"],
  [{ url: "a:1", tls: { ca: "ca.pem" } }, "content of a PEM file"],
  [{ url: "a:1", tls: { cert: alice.cert } }, "go together"],
  [{ url: "a:1", tls: { cert: alice.cert, key: stranger.key } }, "cannot be used"],
  [{ url: "http://a:1", tls: { ca } }, "need TLS"],
])("wrong option %# is refused", (options, problem) => {
  expect(() => http2Transport(options)).toThrow(problem);
  expect(() => http2Transport(options)).not.toThrow("s3cret");
});
