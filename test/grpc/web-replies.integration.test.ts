// How a gRPC-Web reply ends, through the platform's fetch and through the command's.

import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { webTransport } from "barewire/grpc";
import { describe, expect, test } from "vitest";
import { httpFetch } from "../../src/cli/grpc/http-fetch.ts";
import { COMPRESSED, frameOf, TRAILERS } from "../../src/wire/frames.ts";
import { all } from "../helpers/all.ts";
import { listen } from "../helpers/grpc-servers.ts";

const WEB = { "content-type": "application/grpc-web+proto" };
const MESSAGE = frameOf(Uint8Array.of(7));
const trailers = (status, more = "") => frameOf(Buffer.from(`grpc-status: ${status}\r\n${more}`), TRAILERS);
const LONG = `x-note: ${"a".repeat(5000)}`;

describe.each([
  ["the platform's fetch", () => undefined],
  ["the command's fetch", () => httpFetch({}, undefined, 20_000)],
])("%s", (_, makeFetch) => {
  async function serving(answer, options = {}) {
    const server = await listen(
      createServer((request, response) => request.resume().on("end", () => answer(response))),
    );
    const transport = webTransport({ url: server.url, fetch: makeFetch(), ...options });
    const replies = () => transport.call("/a.B/C", new Uint8Array(0));
    return { ...server, replies, call: () => all(replies()) };
  }
  const outcome = async (status, headers, parts, options?) => {
    const { call } = await serving(
      (response) => response.writeHead(status, headers).end(Buffer.concat(parts)),
      options,
    );
    return call().catch((error) => error);
  };

  describe.each([
    ["drops", (response) => response.destroy()],
    ["stays open", () => {}],
  ])("when the socket %s after the trailers", (_, then) => {
    const ending = (status) => (response) =>
      response.writeHead(200, WEB).write(Buffer.concat([MESSAGE, trailers(status)]), () => then(response));

    test("OK stands, and the socket is let go", async () => {
      const { call, sockets } = await serving(ending(0));
      expect(await call()).toEqual([Uint8Array.of(7)]);
      await expect.poll(() => sockets[0].destroyed).toBe(true);
    });

    test("an error stands", async () => {
      await expect((await serving(ending(9))).call()).rejects.toMatchObject({ status: 9 });
    });
  });

  test("a reader that is busy while the socket drops still gets the trailers", async () => {
    let response = null;
    const { replies, sockets } = await serving((given) => {
      response = given;
      response.writeHead(200, WEB).write(MESSAGE);
    });
    const reading = replies();
    await reading.next();
    response.write(Buffer.concat([MESSAGE, trailers(0)]), () => sockets[0].end());
    await once(sockets[0], "close");
    expect(await all(reading)).toHaveLength(1);
  });

  test("a socket that drops before the trailers is an error, whatever the headers said", async () => {
    const { call } = await serving((response) =>
      response.writeHead(200, { ...WEB, "grpc-status": 0 }).write(MESSAGE, () => response.destroy()),
    );
    await expect(call()).rejects.toMatchObject({ code: "unavailable" });
  });

  test("OK in the headers counts only without messages", async () => {
    expect(await outcome(200, { ...WEB, "grpc-status": 0 }, [])).toEqual([]);
    expect(await outcome(200, { ...WEB, "grpc-status": 0 }, [MESSAGE])).toMatchObject({ code: "internal" });
  });

  test("a repeated status counts if it agrees with itself", async () => {
    expect(await outcome(200, WEB, [trailers(0, "grpc-status: 0")])).toEqual([]);
    expect(await outcome(200, WEB, [trailers(0, "grpc-status: 9")])).toMatchObject({ code: "unknown" });
  });

  test("maxBytes is for messages, and trailers have more room", async () => {
    const small = { maxBytes: 100 };
    const zipped = (frame, flags) => frameOf(gzipSync(frame.subarray(5)), flags | COMPRESSED);
    const gzip = { ...WEB, "grpc-encoding": "gzip" };
    const tooLarge = { limit: { option: "maxBytes", value: 100 } };
    expect(await outcome(200, WEB, [MESSAGE, trailers(0, LONG)], small)).toHaveLength(1);
    expect(await outcome(200, WEB, [trailers(9, LONG)], small)).toMatchObject({ status: 9 });
    expect(await outcome(200, gzip, [zipped(trailers(9, LONG), TRAILERS)], small)).toMatchObject({ status: 9 });
    expect(await outcome(200, WEB, [frameOf(new Uint8Array(101)), trailers(0)], small)).toMatchObject(tooLarge);
    expect(await outcome(200, WEB, [trailers(9, LONG.repeat(20))], small)).toMatchObject(tooLarge);
  });

  test("an error status in the trailers outranks the HTTP status, and OK does not", async () => {
    expect(await outcome(500, WEB, [MESSAGE, trailers(9)])).toMatchObject({ status: 9 });
    expect(await outcome(500, WEB, [MESSAGE, trailers(0)])).toMatchObject({ code: "unknown", httpStatus: 500 });
  });

  test.each(["application/grpc-web+json", "application/grpc-web+thrift", "application/grpc"])(
    "a reply of the type %s is an error",
    async (type) => {
      expect((await outcome(200, { "content-type": type }, [MESSAGE, trailers(0)])).message).toContain(type);
    },
  );
});

test("a slow reader holds a body back, and leaving cancels it even if fetch ignores the signal", async () => {
  let pulled = 0;
  let cancelled = 0;
  const firstOf = async (pull) => {
    const fetch = async () =>
      new Response(new ReadableStream({ pull, cancel: () => void cancelled++ }), { headers: WEB });
    const replies = webTransport({ url: "echo.test", fetch }).call("/a.B/C", new Uint8Array(0));
    await replies.next();
    await new Promise(setImmediate);
    await replies.return();
  };
  await firstOf((body) => (++pulled < 1000 ? body.enqueue(frameOf(new Uint8Array(65_536))) : body.close()));
  expect([pulled < 25, cancelled]).toEqual([true, 1]);
  await firstOf((body) => {
    body.enqueue(MESSAGE);
    return new Promise(() => {});
  });
  expect(cancelled).toBe(2);
});

test("the limit on metadata is exact, and can be raised", async () => {
  const sizes = [];
  const server = createServer({ maxHeaderSize: 200_000 }, ({ headers }, response) => {
    sizes.push(headers.a.length);
    response.writeHead(200, WEB).end(trailers(0));
  });
  const transport = webTransport({ url: (await listen(server)).url });
  const call = (size, options?) =>
    all(transport.call("/a.B/C", new Uint8Array(0), { metadata: { a: "x".repeat(size) }, ...options }));
  await call(65_503);
  await expect(call(65_504)).rejects.toMatchObject({ limit: { option: "maxMetadataBytes", value: 65_536 } });
  await call(70_000, { maxMetadataBytes: 80_000 });
  expect(sizes).toEqual([65_503, 70_000]);
});
