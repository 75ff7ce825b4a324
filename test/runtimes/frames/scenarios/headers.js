// Replies whose headers or trailers the platforms would drop or refuse by default.
import assert from "node:assert/strict";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { GRPC } from "../server.js";
import { errorOf, requestAt } from "../steps.js";

/** Node 20 cannot be told to keep a field whose value starts or ends with a space. */
const DROPS_PADDED_FIELDS = process.versions.node.startsWith("20.");

const fields = (count, value) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`x-${at}`, value]));

/** The server sends `sent` in both the headers and the trailers, and the caller must find `kept` in each. */
const carries =
  (sent, kept = sent) =>
  async ({ start }) => {
    const { call } = await start({
      onRequest: (stream) =>
        stream
          .sendHeaders({ ...GRPC, ...sent })
          .sendMessage("a")
          .sendTrailers({ ...sent, "grpc-status": 0 }),
    });
    const found = [];
    const keep = (metadata) => found.push(Object.entries(metadata).filter(([name]) => name.startsWith("x-")));
    assert.deepEqual(await call("", { onHeaders: keep, onTrailers: keep }), ["a"]);
    const expected = Object.entries(kept).map(([name, value]) => [name, [value]]);
    assert.deepEqual(found, [expected, expected]);
  };

const PADDED = { "x-start": " a", "x-end": "a ", "x-tab": "\ta\t", "x-only": " " };

export default {
  "130 small fields": carries(fields(130, "v")),
  "5,000 small fields": carries(fields(5000, "v")),
  "100 kB in two fields": carries(fields(2, "v".repeat(50_000))),
  "values that start or end with a space": carries(PADDED, DROPS_PADDED_FIELDS ? {} : PADDED),

  "a status message that starts or ends with a space": async ({ start }) => {
    const { call } = await start({
      onRequest: (stream) => stream.sendTrailers({ ...GRPC, "grpc-status": 5, "grpc-message": stream.messages[0] }),
    });
    for (const message of ["no such user: ", " is not a user"]) {
      await assert.rejects(call(message), { code: "not_found", reason: DROPS_PADDED_FIELDS ? "" : message });
    }
  },

  "spaces around the protocol's own values": async ({ start }) => {
    const { call } = await start({
      onRequest: (stream) =>
        stream.sendHeaders({ ...GRPC, "content-type": " application/grpc\t" }).sendTrailers({ "grpc-status": " 5 " }),
    });
    await assert.rejects(call(), { code: DROPS_PADDED_FIELDS ? "unknown" : "not_found" });
  },

  "a pause after a large reply is no stall, even while the server reads nothing": async ({ start }) => {
    const pauses = [false, true].map(async (isBlocked) => {
      const { server, call } = await start({ settings: { windowBytes: 2 ** 30 } });
      const outcome = call("a");
      const stream = await requestAt(server, 0);
      const { connection } = stream;
      stream.sendHeaders().sendMessage("x".repeat(5000));
      if (isBlocked) {
        connection.widenWindow(2 ** 30);
        connection.socket.pause();
        errorOf(call("x".repeat(20e6)));
      }
      await sleep(2200);
      stream.sendTrailers();
      connection.socket.resume();
      assert.equal((await outcome)[0].length, 5000);
    });
    await Promise.all(pauses);
  },

  "a status message of 70 kB fails its connection, and the next call gets a new one": async ({ start }) => {
    const { server, call } = await start();
    const beganAt = performance.now();
    const errors = [errorOf(call("a")), errorOf(call("b"))];
    (await requestAt(server, 1)).sendTrailers({ ...GRPC, "grpc-status": 3, "grpc-message": "x".repeat(70_000) });
    for (const error of await Promise.all(errors)) assert.equal(error.code, "unavailable");
    assert.ok(performance.now() - beganAt < 5000);
    const next = call("c");
    (await requestAt(server, 2)).reply();
    assert.deepEqual([await next, server.connections.length], [["c"], 2]);
  },
};
