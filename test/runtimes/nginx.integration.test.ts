// Through nginx with its default limits: 128 streams at a time, and a GOAWAY after each 1,000 requests.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { Server } from "@grpc/grpc-js";
import { expect, onTestFinished, test } from "vitest";
import { bind } from "../helpers/grpc-servers.ts";
import { temporaryFolder } from "../helpers/temporary.js";
import { findRuntime } from "./find.js";

/** grpc-js. `runs` has the id of each call that a handler began, in its metadata, and each reply is its request. */
async function startCounting() {
  const runs = [];
  const server = new Server();
  const same = (bytes) => bytes;
  const begin = ({ metadata }) => runs.push(metadata.get("x-id")[0]);
  const unary = (call, done) => {
    begin(call);
    done(null, call.request);
  };
  const clientStream = (call, done) => {
    const parts = [];
    begin(call);
    call.on("data", (part) => parts.push(part)).on("end", () => done(null, Buffer.concat(parts)));
  };
  server.register("/a.B/unary", unary, same, same, "unary");
  server.register("/a.B/stream", clientStream, same, same, "clientStream");
  return { ...(await bind(server)), runs };
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** `connections()` is how many of them have carried a request. */
async function startNginx(upstream) {
  const folder = temporaryFolder();
  const port = await freePort();
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log stderr;
    events {}
    http {
      ${folders.join(" ")}
      log_format connection $connection;
      access_log access.log connection;
      server { listen 127.0.0.1:${port} http2; location / { grpc_pass ${upstream}; } }
    }`,
  );
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const nginx = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { env, stdio: "inherit" });
  await once(nginx, "spawn");
  const ended = once(nginx, "close");
  onTestFinished(async () => {
    nginx.kill();
    await ended;
  });
  const isListening = async () => {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    return socket.destroy().destroyed;
  };
  await expect.poll(isListening, { timeout: 20_000 }).toBe(true);
  const connections = () => new Set(readFileSync(join(folder, "access.log"), "utf8").trim().split("\n")).size;
  return { url: `http://127.0.0.1:${port}`, connections };
}

test.each([
  { ...findRuntime("node"), count: 5000, atOnce: 50 },
  // More at a time than nginx takes, so that calls are queued at its GOAWAY.
  ...["node", "bun", "deno"].map((id) => ({ ...findRuntime(id), count: 600, atOnce: 600 })),
])(
  "$name: $count unary calls and as many client streams, $atOnce at a time, each run once",
  { timeout: 300_000 },
  async ({ command, args, count, atOnce }) => {
    const { address, runs } = await startCounting();
    const { url, connections } = await startNginx(address);
    const script = ["test/runtimes/many-calls.js", url, count, atOnce];
    const { stdout } = await promisify(execFile)(command, [...args, ...script], { timeout: 280_000 });
    expect(JSON.parse(stdout)).toEqual({ "unary: ok": count, "stream: ok": count });
    expect([runs.length, new Set(runs).size]).toEqual([2 * count, 2 * count]);
    expect(connections()).toBeGreaterThanOrEqual((2 * count) / 1000);
  },
);
