import { serve } from "barewire/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen } from "../server/set-up.ts";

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
