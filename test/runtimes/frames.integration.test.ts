// The built client against a server that writes raw frames. Each file in frames/scenarios runs in one process for each
// runtime. Its default export holds async functions by name, which are given `start` (see frames/run.js) and a `folder`.

import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { temporaryFolder } from "../helpers/temporary.js";
import { findRuntime, OFFLINE } from "./find.js";
import { startFullListener } from "./frames/full-listener.js";
import { FrameServer } from "./frames/server.js";
import { ECHO } from "./frames/steps.js";

describe.each(["node", "node26", "bun", "deno"].map(findRuntime))("$name", ({ command, args, socketArgs }) => {
  test.each(readdirSync("test/runtimes/frames/scenarios"))("%s", async (file) => {
    const folder = temporaryFolder();
    const env = { PATH: process.env.PATH, HOME: folder, TMPDIR: folder, ...OFFLINE };
    const script = [...args, ...socketArgs(join(folder, "grpc.sock")), "test/runtimes/frames/run.js", file];
    const { stdout, stderr } = await promisify(execFile)(command, script, { env, timeout: 50_000 });
    const names = Object.keys((await import(`./frames/scenarios/${file.replace(/\.js$/, "")}.js`)).default);
    expect(JSON.parse(stdout)).toEqual(Object.fromEntries(names.map((name) => [name, "ok"])));
    expect(stderr).toBe("");
  });

  test("after close, a reply that is being read keeps the process alive, and an abandoned one does not", async () => {
    const server = await FrameServer.start({ onStream: (stream) => stream.sendHeaders().sendMessage("first") });
    onTestFinished(() => server.close());
    const ended = promisify(execFile)(command, [...args, "test/runtimes/frames/exit.js", server.url], {
      timeout: 20_000,
    });
    const read = await server.until(() => server.streams.find(({ messages }) => messages[0] === "read"));
    for (const message of ["second", "third"]) await sleep(100).then(() => read.sendMessage(message));
    read.sendTrailers();
    expect(await ended).toEqual({ stdout: "second\nthird\n", stderr: "" });
  });

  /** What a process prints that makes calls with these options, and must then end by itself. */
  async function outcomes(options, calls) {
    const script = ["test/runtimes/frames/outcomes.js", JSON.stringify(options), JSON.stringify(calls)];
    const { stdout, stderr } = await promisify(execFile)(command, [...args, ...script], { timeout: 15_000 });
    expect(stderr).toBe("");
    return stdout.trim().split("\n");
  }

  test("a call that has too little time to be sent keeps the process alive until it fails", async () => {
    const server = await FrameServer.start(ECHO);
    onTestFinished(() => server.close());
    const calls = [{}, ...Array(20).fill({ timeoutMs: 1 })];
    expect(await outcomes({ url: server.url }, calls)).toEqual(["ok", ...Array(20).fill("deadline_exceeded")]);
  });

  test("a socket that never connects does not keep the process alive", async () => {
    const { url, close } = await startFullListener();
    onTestFinished(close);
    expect(await outcomes({ url, connectTimeoutMs: 100 }, [{}])).toEqual(["unavailable"]);
    expect(await outcomes({ url }, [{ timeoutMs: 100 }])).toEqual(["deadline_exceeded"]);
  });

  test("nor does a request that the server has stopped reading", async () => {
    const server = await FrameServer.start({
      settings: { windowBytes: 2 ** 30 },
      onStream(stream) {
        stream.sendHeaders().connection.widenWindow(2 ** 30);
        stream.connection.socket.pause();
      },
    });
    onTestFinished(() => server.close());
    expect(await outcomes({ url: server.url }, [{ bytes: 30e6, timeoutMs: 500 }])).toEqual(["deadline_exceeded"]);
  });
});
