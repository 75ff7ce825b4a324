import { join } from "node:path";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { expect, onTestFinished, test } from "vitest";
import { resolveAddress } from "../../src/node/address.ts";
import { authority, named, server } from "../helpers/certificates.ts";
import { Echo, startGrpcJs } from "../helpers/grpc-servers.ts";
import { temporaryFolder } from "../helpers/temporary.js";

const secure = ({ cert, key }) => ServerCredentials.createSsl(null, [{ cert_chain: cert, private_key: key }]);
const say = async (options) =>
  (await createGrpcClient({ transport: http2Transport(options) }).unary(Echo.Say, { text: "hi" })).text;

test.each([
  ["echo.test:50051", "https://echo.test:50051"],
  ["dns:echo.test:50051", "https://echo.test:50051"],
  ["dns:///echo.test:50051", "https://echo.test:50051"],
  ["DNS:///echo.test", "https://echo.test:443"],
  ["dns:///[::1]:80", "https://[::1]:80"],
  ["dns:50051", "https://dns:50051"],
  ["unix:50051", "https://unix:50051"],
  ["ipv4:127.0.0.1", "https://127.0.0.1:443"],
  ["ipv6:::1", "https://[::1]:443"],
  ["ipv6:[::1]:80", "https://[::1]:80"],
  ["http://echo.test/prefix", "http://echo.test/prefix"],
  ["unix:a.sock", "http://localhost", "a.sock"],
  ["unix:/run/a.sock", "http://localhost", "/run/a.sock"],
  ["unix:///run/a%20b.sock", "http://localhost", "/run/a b.sock"],
  [new URL("unix:///run/a b.sock"), "http://localhost", "/run/a b.sock"],
])("the address %s", (address, url, socketPath = undefined) => {
  expect(resolveAddress(address)).toEqual({ url, socketPath });
});

test.each([
  [{ url: "unix:" }, "needs the path"],
  [{ url: "unix://a.sock" }, "absolute path"],
  [{ url: "unix:100%.sock" }, "%25"],
  [{ url: "dns://127.0.0.1/echo.test" }, "DNS server"],
  [{ url: "dns:///" }, "dns:///host:port"],
  [{ url: "ipv4:127.0.0.1:1,127.0.0.1:2" }, "one address"],
  [{ url: "ipv4:echo.test" }, "ipv4:127.0.0.1:443"],
  [{ url: "xds:///echo.test" }, "xds: addresses are not supported"],
  [{ url: "unix-abstract:a" }, "unix-abstract: addresses are not supported"],
  [{ url: "dns:///echo.test?a=b" }, "no password or query"],
  [{ url: 5 }, "url must be"],
  [{ url: "echo.test", keepAlive: {} }, "keepAlive.timeMs"],
  [{ url: "echo.test", keepAlive: 5000 }, "keepAlive: expected an object"],
  [{ url: "echo.test", keepAlive: { timeMs: 1, timeoutMs: 0 } }, "keepAlive.timeoutMs"],
  [{ url: "echo.test", keepAlive: { timeMs: 1, timeout: 1 } }, '"timeoutMs"'],
])("%j is refused", (options, problem) => {
  expect(() => http2Transport(options)).toThrow(
    expect.objectContaining({ code: "invalid_argument", message: expect.stringContaining(problem) }),
  );
});

test.each(["dns:", "dns:///", "ipv4:"])("%s reaches grpc-js by TLS", async (prefix) => {
  const { address } = await startGrpcJs({ credentials: secure(server) });
  expect(await say({ url: prefix + address, tls: { ca: authority.cert } })).toBe("hi");
});

async function onSocket(credentials) {
  const folder = temporaryFolder();
  const url = `unix:${join(folder, "grpc.sock")}`;
  const server = new Server();
  const same = (bytes) => bytes;
  server.register("/test.v1.Echo/Say", (call, done) => done(null, call.request), same, same, "unary");
  onTestFinished(() => server.forceShutdown());
  await promisify(server.bindAsync).call(server, url, credentials);
  return url;
}

test("a Unix socket reaches grpc-js in plaintext, or by TLS if there are options for it", async () => {
  expect(await say({ url: await onSocket(ServerCredentials.createInsecure()) })).toBe("hi");
  const url = await onSocket(secure(named));
  expect(await say({ url, tls: { ca: authority.cert, servername: "echo.test" } })).toBe("hi");
  await expect(say({ url, tls: { ca: authority.cert } })).rejects.toThrow("localhost");
});
