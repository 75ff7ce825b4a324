// What makes a call a success, and what a call lets go of when it ends.
import assert from "node:assert/strict";
import { EventEmitter, on, once } from "node:events";
import { PassThrough } from "node:stream";
import { createGrpcClient } from "barewire/grpc";
import { ERROR, framed, GRPC } from "../server.js";

const EARLY_OK = { ...GRPC, "grpc-status": 0 };
const ECHO = { onRequest: (stream) => stream.reply() };
const NINE = { "grpc-status": 9, "grpc-message": "not yet" };
const bytesOf = (text) => new TextEncoder().encode(text);

const fails =
  (onRequest, expected) =>
  async ({ start }) =>
    assert.rejects((await start({ onRequest })).call(), { name: "GrpcError", ...expected });

const gives =
  (onRequest, expected) =>
  async ({ start }) =>
    assert.deepEqual(await (await start({ onRequest })).call(), expected);

const CUTS = {
  "a reset": (stream) => stream.reset(ERROR.internal),
  "a cancel": (stream) => stream.reset(ERROR.cancel),
  "a disconnect": (stream) => stream.connection.socket.end(),
  "a reset with no error": (stream) => stream.reset(ERROR.none),
  "the end of the data": (stream) => stream.sendData(Buffer.alloc(0), { end: true }),
  "trailers with no status": (stream) => stream.sendTrailers({ "x-note": "a" }),
};

const cutAfterEarlyOk = Object.entries(CUTS).flatMap(([name, cut]) => {
  const after = (send) =>
    fails(async (stream) => {
      await send(stream.sendHeaders(EARLY_OK)).connection.roundTrip();
      cut(stream);
    });
  const scenarios = [[`OK in the first headers, a message, then ${name}`, after((stream) => stream.sendMessage("a"))]];
  if (!name.startsWith("trailers")) {
    scenarios.push([`OK in the first headers, then ${name}`, after((stream) => stream)]);
  }
  return scenarios;
});

/** Each gives a source that has one request and then waits, and a promise that it gets closed. */
const WAITING_SOURCES = {
  "an iterator": () => {
    const events = new EventEmitter();
    const items = on(events, "item");
    events.emit("item", bytesOf("a"));
    const source = {
      [Symbol.asyncIterator]: () => source,
      next: () => items.next().then(({ done, value }) => ({ done, value: value?.[0] })),
      return: () => items.return().then(() => events.emit("closed")),
    };
    return [source, once(events, "closed")];
  },
  "a web stream": () => {
    let source;
    const closed = new Promise((cancel) => {
      source = new ReadableStream({ start: (controller) => controller.enqueue(bytesOf("a")), cancel });
    });
    return [source, closed];
  },
  "a Node stream": () => {
    const source = new PassThrough({ objectMode: true });
    source.write(bytesOf("a"));
    return [source, once(source, "close")];
  },
};

const ENDINGS = {
  "a status": [(stream) => stream.sendTrailers({ ...GRPC, ...NINE }), "failed_precondition"],
  "a reply": [(stream) => stream.reply(), undefined],
  "a disconnect": [(stream) => stream.connection.socket.destroy(), "unavailable"],
  "a signal": [(_, controller) => controller.abort(), "canceled"],
};

const closingSources = Object.entries(WAITING_SOURCES).flatMap(([kind, makeSource]) =>
  Object.entries(ENDINGS).map(([ending, [end, code]]) => [
    `${ending} closes ${kind} that is waiting, and the requests never pass for whole`,
    async ({ start }) => {
      const { server, transport } = await start();
      const [source, closed] = makeSource();
      const controller = new AbortController();
      const outcome = createGrpcClient({ transport })
        .clientStream("a.B/C", source, { signal: controller.signal })
        .catch((error) => error);
      const stream = await server.until(() => server.streams.find(({ messages }) => messages.length > 0));
      end(stream, controller);
      assert.equal((await outcome).code, code);
      await closed;
      if (ending !== "a signal") return;
      await server.until(() => stream.resetCode !== undefined);
      assert.equal(stream.hasEnded, false);
    },
  ]),
);

export default {
  ...Object.fromEntries([...cutAfterEarlyOk, ...closingSources]),
  "OK in the first headers yields to the trailers": fails(
    (stream) => stream.sendHeaders(EARLY_OK).sendMessage("a").sendTrailers(NINE),
    { status: 9 },
  ),
  "OK in both the headers and the trailers": gives(
    (stream) => stream.sendHeaders(EARLY_OK).sendMessage("a").sendTrailers(),
    ["a"],
  ),
  "OK in headers that end the stream": gives((stream) => stream.sendTrailers(EARLY_OK), []),
  "two statuses that differ": fails((stream) => stream.sendHeaders().sendTrailers({ "grpc-status": "0, 9" }), {
    code: "unknown",
  }),

  "HTTP 500 with a status in the trailers": fails(
    (stream) => stream.sendHeaders({ ...GRPC, ":status": 500 }).sendTrailers(NINE),
    { status: 9, reason: "not yet" },
  ),
  "an error page with a status in the trailers": fails(
    (stream) =>
      stream
        .sendHeaders({ ":status": 503, "content-type": "text/html" })
        .sendData(bytesOf("<html>"))
        .sendTrailers(NINE),
    { status: 9 },
  ),
  "HTTP 500 with a message and OK": fails(
    (stream) =>
      stream
        .sendHeaders({ ...GRPC, ":status": 500 })
        .sendData(framed("a"))
        .sendTrailers(),
    { code: "unknown", httpStatus: 500 },
  ),
  "HTTP 503, then a reset": fails((stream) => stream.sendHeaders({ ":status": 503 }).reset(ERROR.internal), {
    code: "unavailable",
    httpStatus: 503,
  }),
  "HTTP 403 that never ends": fails((stream) => stream.sendHeaders({ ":status": 403 }), { code: "permission_denied" }),

  "a reply in JSON": fails(
    (stream) =>
      stream
        .sendHeaders({ ...GRPC, "content-type": "application/grpc+json" })
        .sendMessage("{}")
        .sendTrailers(),
    { code: "unknown", message: /application\/grpc\+json/ },
  ),
  "a reply that names protobuf": gives(
    (stream) =>
      stream
        .sendHeaders({ ...GRPC, "content-type": "application/grpc+proto; a=b" })
        .sendMessage("a")
        .sendTrailers(),
    ["a"],
  ),

  "70 kB of metadata is refused here, and other calls go on": async ({ start }) => {
    const { server, call } = await start();
    const running = call("a");
    const stream = await server.until(() => server.streams.find(({ hasEnded }) => hasEnded));
    for (const metadata of [
      { a: "x".repeat(70_000) },
      { "a-bin": new Uint8Array(52_000) },
      { a: Array(2000).fill("x") },
    ]) {
      await assert.rejects(call("b", { metadata }), {
        code: "resource_exhausted",
        source: "client",
        limit: { option: "maxMetadataBytes", value: 65_536 },
      });
    }
    stream.reply();
    assert.deepEqual([await running, server.streams.length], [["a"], 1]);
  },
  "the limit on metadata can be reached, and raised": async ({ start }) => {
    const { server, call } = await start(ECHO);
    await call("a", { metadata: { a: "x".repeat(65_503) } });
    await call("a", { metadata: { a: "x".repeat(50_000), b: "y".repeat(50_000) }, maxMetadataBytes: 200_000 });
    assert.deepEqual([server.streams[0].headers.a.length, server.streams[1].headers.b.length], [65_503, 50_000]);
  },
};
