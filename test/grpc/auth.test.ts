import { createServer } from "node:http";
import { inspect } from "node:util";
import { ServerCredentials } from "@grpc/grpc-js";
import { createGrpcClient, webTransport } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { describe, expect, test } from "vitest";
import { alice, authority, named, server, stranger } from "./certificates.ts";
import { Echo, listen, startConnect, startGrpcJs } from "./servers.ts";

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
      for (const url of ["http://localhost:1", "http://[::1]:1", "echo.test:443"])
        expect(makeTransport({ url, token })).toHaveProperty("call");
    },
  );

  test("never follows a redirect", async () => {
    const target = await startConnect();
    const { url } = await listen(
      createServer((request, response) => response.writeHead(307, { location: target.url + request.url }).end()),
    );
    await expect(say({ url, token: () => "secret" }, webTransport)).rejects.toThrow("redirect");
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

test.each([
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
