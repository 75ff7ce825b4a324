// Replies that well-behaved servers do not send.

import { createServer as createHttp1Server } from "node:http";
import { connect, constants, createServer } from "node:http2";
import { connect as connectTcp, createServer as createTcpServer } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { fromHex, toHex, Writer } from "barewire";
import { createGrpcClient, listServices, reflect, webTransport } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { parseProto } from "barewire/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { all } from "../helpers/all.ts";
import { Echo, hardCase, listen, startGrpcJs } from "../helpers/grpc-servers.ts";
import { FileSet } from "../helpers/protos.ts";

const NOTHING = new Uint8Array(0);
const GRPC = { "content-type": "application/grpc" };
const WEB = { "content-type": "application/grpc-web+proto" };
const frame = (body, flags = 0) =>
  Buffer.concat([
    Buffer.from(`${flags.toString(16).padStart(2, "0")}${body.length.toString(16).padStart(8, "0")}`, "hex"),
    Buffer.from(body),
  ]);
const OK = frame("grpc-status: 0\r\n", 0x80);

async function overWeb(status, headers, body, options = {}) {
  const { url } = await listen(createHttp1Server((_, response) => response.writeHead(status, headers).end(body)));
  return all(webTransport({ url, ...options }).call("/a.B/C", NOTHING));
}

async function overHttp2(answer, options = {}) {
  const server = await listen(
    createServer().on("stream", (stream, headers) =>
      answer(
        stream.on("error", () => {}),
        headers,
      ),
    ),
  );
  const transport = http2Transport({ url: server.url, ...options });
  return { ...server, transport, call: () => all(transport.call("/a.B/C", NOTHING)) };
}

function finish(stream, body, trailers = { "grpc-status": "0" }) {
  stream.respond(GRPC, { waitForTrailers: true });
  stream.on("wantTrailers", () => stream.sendTrailers(trailers)).end(body);
}

describe("the hard cases", () => {
  test("base64 with padding in mid-stream, cut anywhere", async () => {
    const { hex, unwrapped } = hardCase("grpc-web-text-inner-padding");
    const headers = { "content-type": "application/grpc-web-text" };
    expect((await overWeb(200, headers, fromHex(hex), { text: true })).map(toHex)).toEqual(
      unwrapped.map(({ hex }) => hex),
    );
    const property = fc.asyncProperty(fc.array(fc.nat(hex.length / 2)), async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), undefined];
      const fetch = async (_, init) => {
        expect([init.body, new Headers(init.headers).get("content-type")]).toEqual([
          "AAAAAAA=",
          headers["content-type"],
        ]);
        return new Response(
          ReadableStream.from(ends.map((end, index) => fromHex(hex).slice(ends[index - 1] ?? 0, end))),
          { headers },
        );
      };
      expect(
        (await all(webTransport({ url: "echo.test", text: true, fetch }).call("/a.B/C", NOTHING))).map(toHex),
      ).toEqual(unwrapped.map(({ hex }) => hex));
    });
    await fc.assert(property);
  });

  test("the status in the headers, with an empty trailer frame", async () => {
    await expect(
      overWeb(200, { ...WEB, "grpc-status": "7" }, fromHex(hardCase("grpc-web-empty-trailer-frame").hex)),
    ).rejects.toMatchObject({ status: 7 });
  });

  test("trailers in mixed case, with a colon and a bare %", async () => {
    await expect(overWeb(200, WEB, fromHex(hardCase("grpc-web-trailer-syntax").hex))).rejects.toMatchObject({
      status: 9,
      reason: "café: 100% full",
    });
  });

  test.each(hardCase("grpc-status-details").headerValues)("details in %s", async (value) => {
    const { call } = await overHttp2((stream) =>
      finish(stream, "", { "grpc-status": "5", "grpc-status-details-bin": value }),
    );
    await expect(call()).rejects.toMatchObject({ code: "not_found", details: [{ decoded: { reason: "ROW_GONE" } }] });
  });

  test("a plain frame", async () => {
    const { hex, unwrapped } = hardCase("wrap-grpc-frame");
    expect((await (await overHttp2((stream) => finish(stream, fromHex(hex)))).call()).map(toHex)).toEqual([
      unwrapped[0].hex,
    ]);
  });
});

test("unknown details are shown by number, and broken ones hide nothing", async () => {
  const status = new Writer()
    .message(3, (any) => any.string(1, "x/my.Own").bytes(2, fromHex("089601")))
    .message(3, (any) => any.string(1, "x/google.rpc.Help").bytes(2, fromHex("ff")));
  const headers = {
    ...WEB,
    "grpc-status": "3",
    "grpc-status-details-bin": Buffer.from(status.finish()).toString("base64"),
  };
  await expect(overWeb(200, headers)).rejects.toMatchObject({
    details: [{ typeUrl: "x/my.Own", text: "1: 150\n" }, { text: "# ff\n" }],
  });
  await expect(overWeb(200, { ...headers, "grpc-status-details-bin": "!" })).rejects.toMatchObject({
    status: 3,
    details: [],
  });
});

test("a compressed reply may have several gzip members", async () => {
  const body = frame(Buffer.concat([gzipSync(fromHex("0801")), gzipSync(fromHex("1002"))]), 1);
  const replies = await overWeb(200, { ...WEB, "grpc-encoding": "gzip" }, Buffer.concat([body, OK]));
  expect(replies.map(toHex)).toEqual(["08011002"]);
});

test.each([
  ["no status", WEB, frame("a"), "internal", "no status"],
  ["a cut frame", { ...WEB, "grpc-status": "0" }, frame("abc").subarray(0, 7), "internal", "middle of a frame"],
  ["a frame after the trailers", WEB, Buffer.concat([OK, frame("a")]), "internal", "follows the trailers"],
  ["a wrong flag", WEB, frame("a", 2), "internal", "flag"],
  ["a huge claimed length", WEB, fromHex("00ffffffff"), "resource_exhausted", "maxBytes"],
  [
    "a gzip bomb",
    { ...WEB, "grpc-encoding": "gzip" },
    frame(gzipSync(Buffer.alloc(2e7)), 1),
    "resource_exhausted",
    "maxBytes",
  ],
  ["broken gzip", { ...WEB, "grpc-encoding": "gzip" }, frame("abc", 1), "internal", "broken"],
  ["another compression", { ...WEB, "grpc-encoding": "zstd" }, frame("abc", 1), "internal", "zstd"],
  ["a status that has no name", WEB, frame("grpc-status: 99", 0x80), "unknown", '"99"'],
  ["an empty status", WEB, frame("grpc-status:", 0x80), "unknown", '""'],
  ["a web page", { "content-type": "text/html" }, "<p>", "unknown", "text/html"],
])("%s is an error", async (_, headers, body, code, problem) => {
  await expect(overWeb(200, headers, body)).rejects.toMatchObject({ code, message: expect.stringContaining(problem) });
});

test.each(
  Object.entries({
    400: "internal",
    401: "unauthenticated",
    403: "permission_denied",
    404: "unimplemented",
    429: "unavailable",
    502: "unavailable",
    503: "unavailable",
    504: "unavailable",
    500: "unknown",
  }),
)("HTTP %s is %s", async (status, code) => {
  const failure = { code, httpStatus: Number(status) };
  await expect(overWeb(Number(status), {}, "<p>")).rejects.toMatchObject(failure);
  await expect(
    (await overHttp2((stream) => stream.respond({ ":status": status }, { endStream: true }))).call(),
  ).rejects.toMatchObject(failure);
});

describe("over HTTP/2", () => {
  const started = (then) => (stream) => {
    stream.respond(GRPC, { waitForTrailers: true });
    stream.write(frame("a"), () => setTimeout(then, 20, stream));
  };

  test.each([
    ["no trailers", (stream) => [stream.respond(GRPC), stream.end(frame("a"))], "internal", "no status"],
    ["OK in mid-frame", (stream) => finish(stream, frame("abc").subarray(0, 6)), "internal", "middle of a frame"],
    ["a reset", started((stream) => stream.close(constants.NGHTTP2_INTERNAL_ERROR)), "internal", "reset"],
    ["a cancel", started((stream) => stream.close(constants.NGHTTP2_CANCEL)), "canceled", "reset"],
    ["a reset with no error and no reply", (stream) => stream.close(), "internal", "reset"],
    ["a plea for calm", (stream) => stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM), "resource_exhausted", "reset"],
    ["a refusal every time", (stream) => stream.close(constants.NGHTTP2_REFUSED_STREAM), "unavailable", "reset"],
    ["a lost session", started((stream) => stream.session.destroy()), "unavailable", "connection"],
  ])("%s is an error", async (_, answer, code, problem) => {
    await expect((await overHttp2(answer)).call()).rejects.toMatchObject({
      code,
      message: expect.stringContaining(problem),
    });
  });

  test("a socket that is reset fails its call, and the next call reconnects", async () => {
    let count = 0;
    const { call, sockets } = await overHttp2((stream) =>
      count++ === 0 ? started(() => sockets[0].resetAndDestroy())(stream) : finish(stream, frame("b")),
    );
    await expect(call()).rejects.toMatchObject({ code: "unavailable", source: "connection" });
    expect(await call()).toHaveLength(1);
  });

  test("after GOAWAY a running call finishes, and a refused one is sent again", async () => {
    let count = 0;
    const { call, sockets } = await overHttp2((stream) => {
      if (++count === 2) return stream.close(constants.NGHTTP2_REFUSED_STREAM);
      if (count === 1) stream.session.goaway();
      setTimeout(finish, 20, stream, frame("a"));
    });
    expect([await call(), await call(), sockets]).toMatchObject([{ length: 1 }, { length: 1 }, { length: 2 }]);
  });

  test("a slow reader gets all that was sent before the connection closed", async () => {
    const { transport } = await overHttp2((stream) => {
      finish(stream, Buffer.concat(Array(60).fill(frame(Buffer.alloc(16_000)))));
      const { session } = stream;
      // Until the ping is answered, the reply may still be in the kernel, which drops it when the socket is reset.
      stream.on("close", () => session.ping(() => session.destroy())).resume();
    });
    const replies = transport.call("/a.B/C", NOTHING);
    await replies.next();
    await sleep(300);
    expect(await all(replies)).toHaveLength(59);
  });

  test("an upload that fails is reset, and never ended as if it were whole", async () => {
    const events = [];
    const { transport } = await overHttp2((stream) =>
      stream
        .on("end", () => events.push(stream.rstCode))
        .on("close", () => events.push(stream.rstCode))
        .resume(),
    );
    async function* failing() {
      yield {};
      await sleep(100);
      yield { count: 0.5 };
    }
    await expect(createGrpcClient({ transport }).clientStream(Echo.Join, failing())).rejects.toMatchObject({
      name: "WireError",
      path: "count",
    });
    await expect.poll(() => [...new Set(events)]).toEqual([constants.NGHTTP2_CANCEL]);
  });

  test("a call that ends while connecting is never sent", async () => {
    const { port, seen } = await startGrpcJs();
    const { url } = await listen(
      createTcpServer((socket) =>
        setTimeout(() => pipeline(socket, connectTcp(port, "127.0.0.1"), socket, () => {}), 200),
      ),
    );
    const client = createGrpcClient({ transport: http2Transport({ url }) });
    await expect(client.unary(Echo.Say, { text: "late" }, { timeoutMs: 30 })).rejects.toMatchObject({
      code: "deadline_exceeded",
    });
    await client.unary(Echo.Say, { text: "next" });
    expect(seen.calls.map(({ request }) => request.text)).toEqual(["next"]);
  });

  test("calls on a new connection keep to the server's limit on streams", async () => {
    const { url } = await startGrpcJs({ options: { "grpc.max_concurrent_streams": 2 } });
    const client = createGrpcClient({ transport: http2Transport({ url }) });
    const replies = await Promise.all([..."abcde"].map((text) => client.clientStream(Echo.Join, [{ text }])));
    expect(replies.map(({ text }) => text)).toEqual([..."abcde"]);
  });

  test.each([
    [[{}], { metadata: { authorization: ["a", "b"] } }],
    [[{}], { metadata: new Map([["a", "b"]]) }],
    [[{}], { timeout: 5 }],
    [{}, {}],
  ])("the requests %j with the options %j are our own error", async (requests, options) => {
    const client = createGrpcClient({ transport: http2Transport({ url: (await startGrpcJs()).url }) });
    await expect(client.clientStream(Echo.Join, requests, options)).rejects.toMatchObject({
      code: "invalid_argument",
      source: "client",
    });
  });

  test("a server that says nothing is given up", async () => {
    const { url } = await listen(createTcpServer());
    await expect(all(http2Transport({ url, connectTimeoutMs: 100 }).call("/a.B/C", NOTHING))).rejects.toThrow(
      "no answer in 100 ms",
    );
  });

  test.each([{ ":status": 401 }, { ...GRPC, "grpc-status": 14 }, { ...GRPC, "grpc-status": 12 }])(
    "reflection tries v1alpha after %j",
    async (refusal) => {
      const upstream = connect((await startGrpcJs()).url).on("error", () => {});
      const { transport } = await overHttp2((stream, headers) => {
        if (!headers[":path"].includes("v1alpha")) return stream.respond(refusal, { endStream: true });
        const chunks = [];
        stream
          .pipe(upstream.request(headers))
          .on("data", (chunk) => chunks.push(chunk))
          .on("end", () => finish(stream, Buffer.concat(chunks)));
      });
      expect(await listServices(transport)).toContain("test.v1.Echo");
      upstream.destroy();
    },
  );

  test("reflection asks for imports one by one, and passes over those that the server lacks", async () => {
    const texts = {
      "a.proto": 'import "b.proto"; import "notes.proto"; service S { rpc M(B) returns (B); }',
      "b.proto": "message B { optional int32 n = 1; }",
      "notes.proto": "",
    };
    const files = FileSet.decode(parseProto(texts).toDescriptorSet()).file;
    const { transport } = await overHttp2((stream) =>
      stream.once("data", (request) => {
        const file = files.find(
          ({ name }) => name === (request[5] === 0x22 ? "a.proto" : `${request.subarray(7)}`) && name !== "notes.proto",
        );
        finish(
          stream,
          frame(
            file
              ? new Writer().message(4, FileSet.encode({ file: [file] })).finish()
              : new Writer().message(7, fromHex("0805")).finish(),
          ),
        );
      }),
    );
    expect(toHex((await reflect(transport, { symbols: ["S"] })).method("M").request.encode({ n: 1 }))).toBe("0801");
  });
});
