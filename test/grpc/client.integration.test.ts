import { execFile } from "node:child_process";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { fromHex, toHex } from "barewire";
import { createGrpcClient, GrpcError, listServices, reflect, webTransport } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { all } from "../helpers/all.ts";
import { Echo, listen, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";

async function setUp(start = startGrpcJs, makeTransport = http2Transport, options = {}) {
  const server = await start();
  const transport = makeTransport({ url: server.url, ...options });
  return { ...server, transport, client: createGrpcClient({ transport }) };
}

describe.each([
  ["grpc-js over HTTP/2", startGrpcJs, http2Transport],
  ["Connect over gRPC-Web", startConnect, webTransport],
])("%s", (_, start, makeTransport) => {
  test("unary and server streams, typed and raw", async () => {
    const { client } = await setUp(start, makeTransport);
    expect(await client.unary(Echo.Say, { text: "é", totals: new Map([["a", 2n ** 60n]]) })).toMatchObject({
      text: "é",
      totals: new Map([["a", 2n ** 60n]]),
    });
    expect(toHex(await client.unary("test.v1.Echo/Say", fromHex("0a026869")))).toBe("0a026869");
    expect(await client.unary("test.v1.Echo/Say", new Uint8Array(0))).toHaveLength(0);
    expect((await all(client.serverStream(Echo.Repeat, { count: 3 }))).map(({ count }) => count)).toEqual([0, 1, 2]);
    expect(await all(client.serverStream(Echo.Repeat, {}))).toEqual([]);
  });

  test("messages of any size come back whole, compressed or not", async () => {
    const { client } = await setUp(start, makeTransport);
    const property = fc.asyncProperty(fc.nat(200_000), fc.boolean(), async (size, gzip) => {
      const padding = Buffer.alloc(size, `${size}`);
      const replies = await all(client.serverStream(Echo.Repeat, { padding, count: 2 }, { gzip }));
      expect(replies.map((reply) => padding.equals(reply.padding))).toEqual([true, true]);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  test("metadata goes both ways, bytes too", async () => {
    const { client } = await setUp(start, makeTransport, { metadata: { "X-Base": "a: b", "x-over": "old" } });
    const got = [];
    const metadata = { "x-over": "new", "x-id-bin": [Uint8Array.of(255), Uint8Array.of(0, 1)] };
    await client.unary(
      Echo.Say,
      {},
      { metadata, onHeaders: (headers) => got.push(headers), onTrailers: (trailers) => got.push(trailers) },
    );
    const expected = { ...metadata, "x-base": ["a: b"], "x-over": ["new"] };
    expect(got).toMatchObject([expected, { ...expected, "grpc-status": ["0"] }]);
  });

  test("an error with no data, and one after data", async () => {
    const { client } = await setUp(start, makeTransport);
    const failure = { constructor: GrpcError, code: "not_found", status: 5, reason: "café 100%", source: "server" };
    await expect(client.unary(Echo.Say, { status: 5, text: "café 100%" })).rejects.toMatchObject(failure);
    const replies = client.serverStream(Echo.Repeat, { count: 2, status: 5, text: "café 100%" });
    expect([(await replies.next()).value.count, (await replies.next()).value.count]).toEqual([0, 1]);
    await expect(replies.next()).rejects.toMatchObject(failure);
    await expect(client.unary("test.v1.Echo/Nope", new Uint8Array(0))).rejects.toMatchObject({ code: "unimplemented" });
  });

  test("a deadline, a signal and leaving the loop each cancel the call on the server", async () => {
    const { client, seen } = await setUp(start, makeTransport);
    await client.unary(Echo.Say, {});
    await expect(client.unary(Echo.Say, { hang: true }, { timeoutMs: 300 })).rejects.toMatchObject({
      code: "deadline_exceeded",
    });
    await expect.poll(() => seen.cancelled).toBe(1);
    const controller = new AbortController();
    const replies = client.serverStream(Echo.Repeat, { count: 1, hang: true }, { signal: controller.signal });
    await replies.next();
    const waiting = replies.next();
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ code: "canceled" });
    await expect.poll(() => seen.cancelled).toBe(2);
    for await (const _ of client.serverStream(Echo.Repeat, { count: 1, hang: true })) break;
    await expect.poll(() => seen.cancelled).toBe(3);
    await expect(client.unary(Echo.Say, {}, { signal: controller.signal })).rejects.toMatchObject({ code: "canceled" });
  });

  test("a reply over the limit is refused, and the next call works", async () => {
    const { client } = await setUp(start, makeTransport, { maxBytes: 1000 });
    const request = { padding: new Uint8Array(5000) };
    await expect(client.unary(Echo.Say, request, { gzip: true })).rejects.toThrow(
      "over the limit of 1000 bytes (maxBytes)",
    );
    expect((await client.unary(Echo.Say, request, { maxBytes: 6000 })).padding).toHaveLength(5000);
  });

  test("unary refuses no reply, or several", async () => {
    const { client } = await setUp(start, makeTransport);
    await expect(client.unary(Echo.Repeat, { count: 0 })).rejects.toThrow("found none");
    await expect(client.unary(Echo.Repeat, { count: 2 })).rejects.toThrow("found a stream");
  });
});

test("gRPC-Web refuses a stream of requests", async () => {
  const { client } = await setUp(startConnect, webTransport);
  await expect(client.clientStream(Echo.Join, [{}])).rejects.toThrow("gRPC-Web cannot send a stream");
});

describe("over HTTP/2", () => {
  test.each(["a .proto file", "reflection", "no schema"])("all four kinds of call, by %s", async (by) => {
    const { client, transport } = await setUp();
    const schema = by === "reflection" && (await reflect(transport));
    const method = (name) => (by === "no schema" ? `test.v1.Echo/${name}` : schema ? schema.method(name) : Echo[name]);
    const note = (value) => (by === "no schema" ? Echo.Say.request.encode(value) : value);
    const textOf = (reply) => (by === "no schema" ? Echo.Say.response.decode(reply) : reply).text;
    const notes = [note({ text: "a" }), note({ text: "b" })];
    expect(textOf(await client.unary(method("Say"), notes[0]))).toBe("a");
    expect((await all(client.serverStream(method("Repeat"), note({ text: "a", count: 2 })))).map(textOf)).toEqual([
      "a",
      "a",
    ]);
    expect(textOf(await client.clientStream(method("Join"), notes))).toBe("a+b");
    expect((await all(client.bidiStream(method("Chat"), notes))).map(textOf)).toEqual(["a", "b"]);
  });

  test("reflection gives the services, maps and well-known types", async () => {
    const { transport, client } = await setUp();
    expect(await listServices(transport)).toEqual(["other.Idle", "test.v1.Echo"]);
    const value = { totals: new Map([["a", 1n]]), at: { seconds: 5n, nanos: 0 } };
    const schema = await reflect(transport, { symbols: ["test.v1.Echo"] });
    expect(await client.unary(schema.method("Say"), value)).toMatchObject(value);
    await expect(reflect(transport, { symbols: ["no.Such"] })).rejects.toMatchObject({ code: "not_found" });
    const bare = await setUp(() => startGrpcJs({ reflection: false }));
    await expect(reflect(bare.transport)).rejects.toThrow("does not offer reflection");
  });

  test("a two-way call is a conversation", async () => {
    const { client } = await setUp();
    const heard = [];
    async function* talk() {
      for (const count of [1, 2, 3]) {
        yield { count };
        await expect.poll(() => heard.length).toBe(count);
      }
    }
    for await (const { count } of client.bidiStream(Echo.Chat, talk())) heard.push(count);
    expect(heard).toEqual([1, 2, 3]);
  });

  test("details are decoded, and compressed replies are read", async () => {
    const { client } = await setUp(() => startGrpcJs({ options: { "grpc.default_compression_algorithm": 2 } }));
    expect((await client.unary(Echo.Say, { text: "a".repeat(9999) }, { gzip: true })).text).toHaveLength(9999);
    await expect(client.unary(Echo.Say, { status: 5 })).rejects.toMatchObject({
      details: [
        { decoded: { reason: "ROW_GONE", domain: "db.test" }, text: 'reason: "ROW_GONE"\ndomain: "db.test"\n' },
      ],
    });
  });

  test("the deadline is sent to the server", async () => {
    const { client, seen } = await setUp();
    await client.unary(Echo.Say, {}, { timeoutMs: 50_000 });
    expect(seen.calls[0].getDeadline() - Date.now()).toBeGreaterThan(40_000);
    await client.unary(Echo.Say, {}, { timeoutMs: 1e9 });
    expect((seen.calls[1].getDeadline() - Date.now()) / 1e9).toBeCloseTo(1, 3);
  });

  test("a slow reader holds the server back, and a slow server holds the requests back", async () => {
    const { client, seen } = await setUp();
    const padding = new Uint8Array(65_536);
    const replies = client.serverStream(Echo.Repeat, { count: 2000, padding });
    await replies.next();
    let taken = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (; ; taken++) yield { padding, hang: true };
      } finally {
        isClosed = true;
      }
    }
    await expect(client.clientStream(Echo.Join, endless(), { timeoutMs: 700 })).rejects.toMatchObject({
      code: "deadline_exceeded",
    });
    expect(Math.max(seen.written, taken)).toBeLessThan(100);
    await expect.poll(() => isClosed).toBe(true);
    expect(await all(replies)).toHaveLength(1999);
  });

  test("a server that fails early ends an endless upload", async () => {
    const { client } = await setUp();
    function* endless() {
      for (;;) yield { status: 9, padding: new Uint8Array(1000) };
    }
    await expect(client.clientStream(Echo.Join, endless())).rejects.toMatchObject({ code: "failed_precondition" });
  });

  test("a call that ends leaves its source's later items to the next call", async () => {
    const { client } = await setUp();
    const items = [{ text: "a", status: 9 }];
    let waiter = null;
    const source = {
      [Symbol.asyncIterator]: () => ({
        next: () =>
          new Promise((resolve) => {
            if (items.length > 0) resolve({ value: items.shift() });
            else waiter = resolve;
          }),
        return() {
          waiter = null;
          throw new Error("this must not become the call's error");
        },
      }),
    };
    for (const call of [
      () => client.clientStream(Echo.Join, source),
      () => all(client.bidiStream(Echo.Join, source)),
    ]) {
      await expect(call()).rejects.toMatchObject({ status: 9 });
      expect(waiter).toBeNull();
      items.push({ text: "b", status: 9 });
    }
  });

  test("a call that cannot connect leaves its requests unread, so that they can be sent again", async () => {
    const { url } = await listen(createServer((socket) => socket.destroy()));
    const requests = [{ text: "a" }, { text: "b" }].values();
    const failing = createGrpcClient({ transport: http2Transport({ url }) });
    await expect(failing.clientStream(Echo.Join, requests)).rejects.toMatchObject({ code: "unavailable" });
    expect((await (await setUp()).client.clientStream(Echo.Join, requests)).text).toBe("a+b");
  });

  test("a request of 40 MB goes through", async () => {
    const { client } = await setUp();
    expect((await client.clientStream(Echo.Join, [{ text: "a", padding: new Uint8Array(4e7) }])).text).toBe("a");
  });

  test.each(["forceShutdown", "tryShutdown"])(
    "one connection serves many calls, and comes back after %s",
    async (stop) => {
      const { client, seen, server, port } = await setUp();
      await Promise.all(Array.from({ length: 300 }, () => client.unary(Echo.Say, {})));
      expect(seen.peers.size).toBe(1);
      await new Promise((resolve) =>
        stop === "tryShutdown" ? server.tryShutdown(resolve) : resolve(server.forceShutdown()),
      );
      await sleep(50);
      await expect(client.unary(Echo.Say, {})).rejects.toMatchObject({ code: "unavailable", source: "connection" });
      await startGrpcJs({ port });
      expect((await client.unary(Echo.Say, { text: "back" })).text).toBe("back");
    },
  );

  test("thousands of calls that end well, or with a status, do not look like an attack by resets", async () => {
    const { client, seen } = await setUp();
    for (let count = 0; count < 1300; count++) {
      await client.unary(Echo.Say, {});
      await client.clientStream(Echo.Join, [{}]);
      await expect(client.unary(Echo.Say, { status: 5 })).rejects.toMatchObject({ status: 5 });
    }
    expect(seen.peers.size).toBe(1);
  });

  test("close lets a running call finish", async () => {
    const { client, transport } = await setUp();
    const running = client.unary(Echo.Say, { text: "a" });
    transport.close();
    expect([(await running).text, (await client.unary(Echo.Say, { text: "b" })).text]).toEqual(["a", "b"]);
  });

  test("an idle connection does not keep the process alive, and a running call does", async () => {
    const { url } = await setUp();
    const source = `import { createGrpcClient } from "barewire/grpc"; import { http2Transport } from "barewire/node";
      const client = createGrpcClient({ transport: http2Transport({ url: "${url}" }) });
      for await (const _ of client.serverStream("test.v1.Echo/Repeat", Uint8Array.of(0x10, 0xff, 0x7f, 0x20, 1))) break;
      for (const size of [1, 2]) console.log((await client.unary("test.v1.Echo/Say", Uint8Array.of(16, size)))[1]);`;
    const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", source], {
      timeout: 20_000,
    });
    expect(stdout).toBe("1\n2\n");
  });
});
