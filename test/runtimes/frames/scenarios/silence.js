import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { ERROR } from "../server.js";
import { ECHO, errorOf, quiet, received, requestAt } from "../steps.js";

const TIMED_OUT = { code: "deadline_exceeded" };
const UNLESS_SLOW = { onRequest: (stream) => stream.messages[0] !== "slow" && stream.reply() };

const replacedAfter =
  (optionsOf) =>
  async ({ start }) => {
    const { server, call } = await start(ECHO);
    await call("a");
    server.connections[0].isSilent = true;
    await assert.rejects(call("lost", optionsOf()), TIMED_OUT);
    assert.deepEqual(await call("b"), ["b"]);
    assert.deepEqual(received(server), [["a", "lost"], ["b"]]);
    await server.until(() => server.connections[0].isClosed);
  };

/** `giveUp` runs three times beside a quiet call. Only the first probe is a ping. */
const quietCallOutlives =
  (giveUp, serverOptions) =>
  async ({ start }) => {
    const { server, call } = await start(serverOptions, { keepAlive: { timeMs: 60_000, timeoutMs: 300 } });
    const outcome = call("long").catch((error) => error.message);
    const stream = await requestAt(server, 0);
    for (let count = 0; count < 3; count++) {
      await errorOf(giveUp(call));
      // The server must stay silent here, as any frame of its own would make the client send what it has held back.
      await sleep(count === 1 ? 400 : 30);
    }
    stream.reply();
    assert.deepEqual([await outcome, server.connections.length, stream.connection.pings], [["long"], 1, 1]);
  };

function abortedSoon() {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 40);
  return { signal: controller.signal };
}

export default {
  "a quiet call outlives calls that time out": quietCallOutlives((call) => call("a", { timeoutMs: 40 })),
  "a quiet call outlives calls that are aborted": quietCallOutlives((call) => call("a", abortedSoon())),
  "a quiet call outlives uploads that are aborted": quietCallOutlives((call) => call(["a"], abortedSoon())),
  "a quiet call outlives calls that time out in the queue": quietCallOutlives((call) => call("a", { timeoutMs: 40 }), {
    settings: { maxStreams: 1 },
  }),

  "a silent connection is replaced after a call times out": replacedAfter(() => ({ timeoutMs: 100 })),
  "a silent connection is replaced after a signal times out": replacedAfter(() => ({
    signal: AbortSignal.timeout(100),
  })),

  "a silent connection is replaced after a queued call times out": async ({ start }) => {
    const { server, call } = await start({ settings: { maxStreams: 1 }, ...UNLESS_SLOW });
    errorOf(call("slow"));
    (await requestAt(server, 0)).connection.isSilent = true;
    await assert.rejects(call("lost", { timeoutMs: 50 }), TIMED_OUT);
    assert.deepEqual(await call("b"), ["b"]);
    assert.deepEqual(received(server), [["slow"], ["b"]]);
  },

  "a slow server keeps its connection, and is pinged only once between replies": async ({ start }) => {
    const { server, call } = await start(UNLESS_SLOW);
    await call("a");
    for (let count = 0; count < 4; count++) {
      await assert.rejects(call("slow", { timeoutMs: 40 }), TIMED_OUT);
      await quiet(server.connections[0]);
    }
    assert.deepEqual(await call("b"), ["b"]);
    assert.deepEqual(
      server.connections.map(({ pings }) => pings),
      [1],
    );
  },

  "a connection that answers other calls is not probed": async ({ start }) => {
    const { server, call } = await start(UNLESS_SLOW);
    const controller = new AbortController();
    const error = errorOf(call("slow", { signal: controller.signal }));
    await call("a");
    await sleep(40);
    controller.abort();
    await error;
    await quiet(server.connections[0]);
    assert.equal(server.connections[0].pings, 0);
  },

  "keepAlive pings while a call runs, and fails it when the answers stop": async ({ start }) => {
    const { server, call } = await start(UNLESS_SLOW, { keepAlive: { timeMs: 10, timeoutMs: 300 } });
    const error = errorOf(call("slow"));
    await server.until(() => server.connections[0]?.pings >= 3);
    server.connections[0].isSilent = true;
    assert.match((await error).message, /^unavailable: .*no answer to a ping in 300 ms$/);
    assert.deepEqual(await call("b"), ["b"]);
    assert.deepEqual(received(server), [["slow"], ["b"]]);
  },

  "keepAlive also watches a call that outlives a GOAWAY": async ({ start }) => {
    const { server, call } = await start({}, { keepAlive: { timeMs: 10, timeoutMs: 300 } });
    const [answered, error] = [call("a"), errorOf(call("b"))];
    const { connection, id } = await requestAt(server, 1);
    connection.goAway(id);
    await sleep(400);
    server.streams[0].reply();
    assert.deepEqual(await answered, ["a"]);
    connection.isSilent = true;
    assert.match((await error).message, /GOAWAY; then no answer to a ping in 300 ms$/);
  },

  "keepAlive leaves an idle connection alone, and tries it before the next call": async ({ start }) => {
    const { server, call } = await start(ECHO, { keepAlive: { timeMs: 20 } });
    await call("a");
    const [connection] = server.connections;
    await quiet(connection);
    const { pings } = connection;
    await sleep(100);
    assert.equal(connection.pings, pings);
    connection.isSilent = true;
    assert.deepEqual(await call("b"), ["b"]);
    assert.deepEqual(received(server), [["a"], ["b"]]);
  },

  "keepAlive pings half as often after too_many_pings": async ({ start }) => {
    const { server, call } = await start({}, { keepAlive: { timeMs: 100 } });
    const error = errorOf(call("a"));
    const { connection, id } = await requestAt(server, 0);
    connection.goAway(id, ERROR.calm, "too_many_pings");
    assert.match((await error).message, /too_many_pings/);
    const beganAt = performance.now();
    errorOf(call("b"));
    await server.until(() => server.connections[1]?.pings > 0);
    assert.ok(performance.now() - beganAt >= 195);
  },
};
