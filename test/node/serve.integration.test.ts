import { serve } from "barewire/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { authority, server } from "../helpers/certificates.ts";
import { listen } from "../helpers/sandbox.ts";

test("passes the URL, a large body and repeated headers through, on loopback", async () => {
  const url = await listen({
    async fetch(request) {
      const headers = [
        ["set-cookie", "a=1"],
        ["set-cookie", "b=2"],
        ["x-url", request.url],
      ];
      return new Response(await request.arrayBuffer(), { status: 201, headers });
    },
  });
  const body = "0123456789".repeat(200_000);
  const response = await fetch(`${url}//a?b`, { method: "PUT", body });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect([response.status, response.headers.get("x-url"), response.headers.getSetCookie()]).toEqual([
    201,
    `${url}//a?b`,
    ["a=1", "b=2"],
  ]);
  expect((await response.text()) === body).toBe(true);
});

test.each([0, 1])("answers again and again after %i chunks of a body were read", async (chunks) => {
  const url = await listen({
    async fetch(request) {
      if (chunks) await request.body.getReader().read();
      return new Response("enough");
    },
  });
  for (let round = 0; round < 3; round++) {
    expect(await (await fetch(url, { method: "POST", body: new Uint8Array(8_000_000) })).text()).toBe("enough");
  }
});

test("a handler's error is logged, and not shown to the caller", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const response = await fetch(await listen({ fetch: () => Promise.reject(new Error("secret")) }));
  expect([response.status, await response.text()]).toEqual([500, ""]);
  expect(log).toHaveBeenCalledWith(new Error("secret"));
});

test("a port in use is refused, and close ends a call in progress", async () => {
  const handler = { fetch: vi.fn(() => new Promise(() => {})) };
  const { url, close } = await serve(handler);
  await expect(serve(handler, { port: Number(new URL(url).port) })).rejects.toMatchObject({ code: "EADDRINUSE" });
  const pending = expect(fetch(url)).rejects.toThrow("fetch failed");
  await expect.poll(() => handler.fetch).toHaveBeenCalled();
  await close();
  await pending;
});

test("a request's body can be streamed into the response", async () => {
  const url = await listen({ fetch: (request) => new Response(request.body) });
  const response = await fetch(url, { method: "POST", body: new Uint8Array(2_000_000) });
  expect((await response.arrayBuffer()).byteLength).toBe(2_000_000);
});

const tls = { cert: server.cert, key: server.key };

test.each([
  [{ tls: { ...tls, clientCA: authority.cert } }, 'no option "clientCA"; did you mean "clientCa"?'],
  [{ tls: { ...tls, clientCa: undefined, client_ca: authority.cert } }, 'no option "client_ca"'],
  [{ tls, clientCa: authority.cert }, "clientCa belongs inside tls"],
  [{ TLS: tls }, 'no option "TLS"; did you mean "tls"?'],
  [{ tls: { ...tls, clientCa: "ca.pem" } }, "clientCa must be the content of a PEM file"],
  [{ tls: { ...tls, key: authority.key } }, "the certificate and key cannot be used"],
  [{ tls: true }, "tls needs a cert and its key"],
  [{ host: "" }, "host must not be empty"],
  [{ port: "http" }, "port must be an integer"],
  [{ port: 65_536 }, "port must be an integer"],
])("wrong options %# are refused", async (options, problem) => {
  await expect(serve({ fetch: () => new Response() }, options)).rejects.toMatchObject({
    name: "ServerError",
    code: "invalid_argument",
    message: expect.stringContaining(problem),
  });
});

test("a port may be text, as it comes from the environment", async () => {
  const { url, close } = await serve({ fetch: () => new Response("ok") }, { port: "0" });
  onTestFinished(close);
  expect(await (await fetch(url)).text()).toBe("ok");
});
