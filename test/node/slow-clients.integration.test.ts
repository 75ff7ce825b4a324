import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { connect as connectTls } from "node:tls";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { serve } from "barewire/node";
import { createSandbox } from "barewire/server";
import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { authority, server } from "../helpers/certificates.ts";
import { WebSocket } from "../helpers/peer-server.ts";

const LIMIT = 300;
const tls = { cert: server.cert, key: server.key };
const reader = { fetch: async (request) => new Response(`read ${(await request.text()).length}`) };
const post = (length, connection = "close") =>
  `POST / HTTP/1.1\r\nhost: a\r\nconnection: ${connection}\r\ncontent-length: ${length}\r\n\r\n`;

const log = vi.spyOn(console, "error");
afterEach(() => expect(log.mock.calls.splice(0)).toEqual([]));
afterAll(() => log.mockRestore());

async function start(handler, options = {}) {
  const { url, close } = await serve(handler, { requestTimeoutMs: LIMIT, ...options });
  onTestFinished(close);
  return url;
}

/** Sends `first`, then `piece` every 50 ms, and gives all that came back once the server has closed the connection. */
function talk(url, first, piece = "", pieces = Infinity) {
  const address = { host: "127.0.0.1", port: Number(new URL(url).port) };
  const socket = url.startsWith("https") ? connectTls({ ...address, ca: authority.cert }) : connect(address);
  let heard = "";
  let sent = 0;
  socket.on("data", (data) => (heard += data)).on("error", () => {});
  socket.write(first);
  const timer = setInterval(() => sent++ < pieces && socket.write(piece), 50);
  return new Promise((resolve) => socket.on("close", () => resolve(heard))).finally(() => clearInterval(timer));
}

test.each([
  ["a body that stalls", `${post(100)}abc`, ""],
  ["a body that trickles", post(100_000), "a"],
  ["a chunked body that stalls", "POST / HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\n1\r\na\r\n", ""],
  ["headers that stall", "POST / HTTP/1.1\r\nhost", ""],
  ["headers that trickle", "POST / HTTP/1.1\r\nx", "x"],
  ["silence", "", ""],
])("%s gets 408, with or without TLS", async (_, first, piece) => {
  for (const options of [{}, { tls }]) {
    expect(await talk(await start(await createSandbox(), options), first, piece)).toMatch(/^HTTP\/1.1 408 /);
  }
});

test("the handler's read fails with the limit's name, and its signal fires", async () => {
  let outcome = [];
  const fetch = async (request) => {
    outcome = [await request.text().catch((error) => error.limit), request.signal.aborted];
    return new Response("too late");
  };
  expect(await talk(await start({ fetch }), post(5))).toContain("requestTimeoutMs");
  expect(outcome).toEqual([{ option: "requestTimeoutMs", value: LIMIT }, true]);
});

test.each([
  ["stalls", ""],
  ["trickles", "\x01"],
])("a TLS handshake that %s is closed", async (_, piece) => {
  const url = (await start(reader, { tls })).replace("https", "http");
  expect(await talk(url, "\x16\x03\x01\x10\x00", piece)).toBe("");
});

test("a body that trickles on after the reply is closed", async () => {
  const url = await start({ fetch: () => new Response("early") });
  expect(await talk(url, post(100_000, "keep-alive"), "a")).toContain("early");
});

test("a steady upload, a slow handler and a live echo outlast the limit", async () => {
  const slow = { fetch: (request) => sleep(3 * LIMIT).then(() => reader.fetch(request)) };
  const echo = { fetch: (request) => new Response(request.body) };
  const heard = await Promise.all([
    talk(await start(reader), post(20_000), "a".repeat(1000), 20),
    talk(await start(slow), post(1_000_000) + "a".repeat(1_000_000)),
    talk(await start(echo), post(20), "~", 20),
    talk(await start(reader, { requestTimeoutMs: Infinity }), post(20), "a", 20),
  ]);
  expect(heard[0]).toContain("read 20000");
  expect(heard[1]).toContain("read 1000000");
  expect(heard[2].match(/~/g)).toHaveLength(20);
  expect(heard[3]).toContain("read 20");
});

test("a quiet reply and a quiet WebSocket outlast the limit", async () => {
  const pull = async (controller) => {
    await sleep(4 * LIMIT);
    controller.enqueue(Buffer.from("late"));
    controller.close();
  };
  const url = await start({
    fetch: () => new Response(new ReadableStream({ pull })),
    accept: (socket) => sleep(4 * LIMIT).then(() => socket.send(Buffer.from("late"))),
  });
  const message = once(new WebSocket(url.replace("http", "ws")), "message");
  expect(await (await fetch(url)).text()).toBe("late");
  expect(`${(await message)[0]}`).toBe("late");
});

test.each([
  ["TRACE /", 501],
  ["CONNECT 127.0.0.1:1", 501],
  ["TRACK /", 400],
])("%s gets %i", async (line, status) => {
  const heard = await talk(await start(reader), `${line} HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n`);
  expect(heard).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
});

test.each([0, Number.NaN, "5"])("a limit of %j is refused", async (requestTimeoutMs) => {
  await expect(serve(reader, { requestTimeoutMs })).rejects.toThrow("requestTimeoutMs must be a number above 0");
});

test("a request's signal fires when the client leaves, even if the handler kept nothing else", async () => {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const left = vi.fn();
  const url = await start({
    fetch({ signal }) {
      signal.addEventListener("abort", left);
      return new Response(new ReadableStream({ start: (stream) => stream.enqueue(Uint8Array.of(1)) }));
    },
  });
  const client = new AbortController();
  await fetch(url, { signal: client.signal });
  for (let round = 0; round < 3; round++) await sleep(1).then(collectGarbage);
  client.abort();
  await vi.waitFor(() => expect(left).toHaveBeenCalledOnce(), 10_000);
});
