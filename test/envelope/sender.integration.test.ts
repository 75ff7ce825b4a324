import { once } from "node:events";
import { createServer } from "node:http";
import { Common } from "@code-wallet/rpc";
import { fromHex, toHex } from "barewire";
import { createSender, EnvelopeError } from "barewire/envelope";
import { expect, onTestFinished, test, vi } from "vitest";
import { fakeClock } from "../helpers/clock.ts";

const call = { service: "MicroPayment", method: "getStatus", body: fromHex("0801") };
const ok = (hex) => new Common.Response({ body: fromHex(hex) }).toBinary();
const refusal = (message) => new Common.Response({ result: 1, message }).toBinary();

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/api`;
}

async function failureOf(handler, options = {}, signal = undefined) {
  const sent = createSender({ url: await listen(handler), ...options }).send(call, { signal });
  await expect(sent).rejects.toBeInstanceOf(EnvelopeError);
  return sent.catch((error) => error);
}

const answer =
  (status, body, headers = {}) =>
  (_, response) =>
    response.writeHead(status, headers).end(body);
const stallBody = (_, response) => response.writeHead(200).write(fromHex("1205"));

test("posts one envelope and returns the reply's body", async () => {
  const seen = [];
  const url = await listen(async (request, response) => {
    seen.push({ method: request.method, headers: request.headers, body: Buffer.concat(await request.toArray()) });
    response.end(ok("1001"));
  });
  const sender = createSender({ url, headers: { "x-key": "1" } });
  expect(toHex(await sender.send(call))).toBe("1001");
  await sender.send({ ...call, version: "" });

  expect(seen[0]).toMatchObject({
    method: "POST",
    headers: { "content-type": "application/octet-stream", "x-key": "1" },
  });
  const expected = toHex(new Common.Request(call).toBinary());
  expect(seen.map(({ body }) => toHex(body))).toEqual([expected, `0a00${expected}`]);
});

test("empty bytes are an OK reply with an empty body", async () => {
  expect(await createSender({ url: await listen(answer(200, "")) }).send(call)).toHaveLength(0);
});

test.each([
  [
    "ERROR under 200",
    answer(200, refusal("[invalid_argument] no")),
    { code: "remote", status: "invalid_argument", httpStatus: 200 },
  ],
  ["ERROR under 500", answer(500, refusal("[internal] no")), { code: "remote", status: "internal", httpStatus: 500 }],
  ["ERROR with no status name", answer(200, refusal("")), { code: "remote", status: undefined }],
  ["a gateway's page under 502", answer(502, "<html>Bad Gateway</html>"), { code: "http", httpStatus: 502 }],
  ["an empty 500", answer(500, ""), { code: "http", httpStatus: 500 }],
  ["an OK envelope under 404", answer(404, ok("0801")), { code: "http", httpStatus: 404 }],
  ["a 204", answer(204, ""), { code: "http", httpStatus: 204 }],
  ["a redirect", answer(302, "", { location: "/elsewhere" }), { code: "http", httpStatus: 302 }],
  ["429 with Retry-After", answer(429, "", { "retry-after": "2" }), { code: "http", retryAfterMs: 2000 }],
  [
    "a page under 200",
    answer(200, "<!DOCTYPE html><p>Sign in"),
    { code: "invalid-reply", message: expect.stringContaining("HTML") },
  ],
  ["JSON under 200", answer(200, '{"ok":true}'), { code: "invalid-reply" }],
  ["text that is protobuf by chance", answer(200, "hi"), { code: "invalid-reply" }],
  ["an empty page", answer(200, "", { "content-type": "text/html" }), { code: "invalid-reply" }],
  ["an unknown result", answer(200, fromHex("0802")), { code: "invalid-reply" }],
  ["a cut envelope", answer(200, fromHex("120508")), { code: "invalid-reply" }],
  ["a dropped connection", (request) => request.socket.destroy(), { code: "network" }],
  [
    "a connection lost in the body",
    (_, response) => response.writeHead(200, { "content-length": 9 }).write(ok("08"), () => response.destroy()),
    { code: "network" },
  ],
])("%s is never a success", async (_, handler, expected) => {
  expect(await failureOf(handler)).toMatchObject(expected);
});

test("a reply over the limit is refused without waiting for its end", async () => {
  const endless = (_, response) => response.write(new Uint8Array(2000));
  expect(await failureOf(endless, { maxBytes: 1000 })).toMatchObject({
    code: "too-large",
    message: expect.stringContaining("1000 bytes"),
  });
});

test.each([
  ["the headers", () => {}],
  ["the body", stallBody],
])("the timeout and the signal cover %s", async (_, stall) => {
  expect(await failureOf(stall, { timeoutMs: 100 })).toMatchObject({ code: "timeout" });
  const controller = new AbortController();
  setTimeout(() => controller.abort("enough"), 100);
  expect(await failureOf(stall, {}, controller.signal)).toMatchObject({ code: "aborted", cause: "enough" });
});

test("the timeout is 30 s by default, even if fetch ignores its signal, and no timer outlives a call", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const url = "http://sandbox.test";
  const failed = vi.fn();
  createSender({ url, fetch: () => new Promise(() => {}) })
    .send(call)
    .catch(failed);
  await vi.advanceTimersByTimeAsync(29_999);
  expect(failed).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(failed).toHaveBeenCalledWith(expect.objectContaining({ code: "timeout" }));

  await createSender({ url, fetch: async () => new Response(ok("")) }).send(call);
  expect(vi.getTimerCount()).toBe(0);
});

test("an aborted signal sends nothing, and fetch is never called as a method", async () => {
  const fetch = vi.fn(async () => new Response(ok("")));
  const sender = createSender({ url: "http://sandbox.test", fetch });
  await expect(sender.send(call, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "aborted" });
  await sender.send(call);
  expect(fetch.mock.contexts).toEqual([undefined]);
});

test("control characters in a server's message are escaped", async () => {
  expect((await failureOf(answer(200, refusal("[unknown] \x1b[2J")))).message).toContain("\\u001b[2J");
});

test.each([
  [undefined, "url must be"],
  [{ url: "sandbox.test" }, "url must be"],
  [{ url: "http://ada:secret@sandbox.test" }, "user name or password"],
  [{ url: "http://sandbox.test", timeoutMs: Number.NaN }, "timeoutMs must be"],
  [{ url: "http://sandbox.test", maxBytes: 0 }, "maxBytes must be"],
])("the options %j are refused", (options, message) => {
  expect(() => createSender(options)).toThrow(message);
});

test("Retry-After can be a date", async () => {
  fakeClock(Date.UTC(2030, 0, 1));
  const fetch = async () =>
    new Response("", { status: 503, headers: { "retry-after": "Tue, 01 Jan 2030 00:00:50 GMT" } });
  const sent = createSender({ url: "http://sandbox.test", fetch }).send(call);
  await expect(sent).rejects.toMatchObject({ constructor: EnvelopeError, retryAfterMs: 50_000 });
});
