import { afterEach, expect, test, vi } from "vitest";
import { createSender } from "../../src/envelope/sender.ts";
import { webTransport } from "../../src/grpc/web.ts";
import { createClient } from "../../src/intents/client.ts";
import { checkWebhookUrl } from "../../src/intents/webhook.ts";
import { http2Transport } from "../../src/node/transport.ts";

afterEach(() => vi.unstubAllGlobals());

const openPage = (href) => vi.stubGlobal("location", { href });

/** The URL that a call with a token is sent to, less the method's path, or the code of the refusal. */
async function destinationOf(url) {
  const fetch = vi.fn(async (_url) => new Response(null, { status: 404 }));
  try {
    for await (const _ of webTransport({ url, fetch, token: () => "secret" }).call("/a.B/C", new Uint8Array()));
  } catch (error) {
    return fetch.mock.calls[0]?.[0].replace("/a.B/C", "") ?? error.code;
  }
}

const REFUSED = "invalid_argument";

test.each([
  ["/api", "https://shop.test/api", REFUSED],
  ["/", "https://shop.test", REFUSED],
  ["./api", "https://shop.test/app/api", REFUSED],
  ["../api", "https://shop.test/api", REFUSED],
  ["api/x", "https://shop.test/app/api/x", "https://api/x"],
  ["\\api", "https://shop.test/api", REFUSED],
  ["\t/api", "https://shop.test/api", REFUSED],
  ["//host.test", "https://host.test", "https://host.test"],
  ...["?x", "#x", "", "/api?x", "https:///api", "https:/api"].map((url) => [url, REFUSED, REFUSED]),
  ...["host", "host:8443", "host:8443/x", "host.test/x", "localhost/x", "[::1]:8443"].map((url) => [
    url,
    `https://${url}`,
    `https://${url}`,
  ]),
])("webTransport sends %j to %s in a page, and to %s elsewhere", async (url, inPage, elsewhere) => {
  expect(await destinationOf(url)).toBe(elsewhere);
  openPage("https://shop.test/app/page?q=1#top");
  expect(await destinationOf(url)).toBe(inPage);
});

test("a relative URL does not let a token travel in plaintext", async () => {
  openPage("http://shop.test/");
  expect(await destinationOf("/api")).toBe(REFUSED);
});

test.each(["/api", "./api", "../api", "\\api", "?x"])("http2Transport refuses %j", (url) => {
  expect(() => http2Transport({ url })).toThrow(/url/);
});

test.each(["/api", "./api", "//host", "api/x", "?x"])("the Code client refuses %j, even in a page", (url) => {
  for (const page of [undefined, "https://shop.test/"]) {
    openPage(page);
    expect(() => createSender({ url })).toThrow("url must be");
    expect(() => createClient({ url: "https://a.test", socketUrl: url })).toThrow("socketUrl must be");
    expect(() => checkWebhookUrl(url)).toThrow(expect.objectContaining({ code: "invalid-url" }));
  }
});
