// One measurement of one client, in a process of its own.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const [library, task, port] = process.argv.slice(2);
const PROTO = new URL("echo.proto", import.meta.url).pathname;

const clients = {
  async barewire() {
    const { createGrpcClient } = await import("barewire/grpc");
    const { http2Transport } = await import("barewire/node");
    const { parseProto } = await import("barewire/schema");
    const client = createGrpcClient({ transport: http2Transport({ url: `http://127.0.0.1:${port}` }) });
    const Say = parseProto(readFileSync(PROTO, "utf8")).method("Say");
    return {
      say: (note) => client.unary(Say, note),
      flood: () => client.serverStream("bench.Echo/Flood", new Uint8Array(0)),
    };
  },
  async "grpc-js"() {
    const { default: grpc } = await import("@grpc/grpc-js");
    const { loadSync } = await import("@grpc/proto-loader");
    const { Echo } = grpc.loadPackageDefinition(loadSync(PROTO)).bench;
    const client = new Echo(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
    const same = (bytes) => bytes;
    return {
      say: (note) =>
        new Promise((resolve, reject) => client.Say(note, (error, reply) => (error ? reject(error) : resolve(reply)))),
      flood: () => client.makeServerStreamRequest("/bench.Echo/Flood", same, same, Buffer.alloc(0)),
    };
  },
};

async function callsPerSecond(say, callers, ms) {
  const note = { text: "The quick brown fox jumps over the lazy dog", count: 150 };
  assert.deepEqual({ ...(await say(note)) }, note);
  const start = performance.now();
  let calls = 0;
  const caller = async () => {
    for (; performance.now() - start < ms; calls++) await say(note);
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return (calls * 1000) / (performance.now() - start);
}

/** Stops for two seconds, and then for a millisecond after every fourth message. Gives the growth of peak memory in MB. */
async function readSlowly(flood) {
  const before = process.resourceUsage().maxRSS;
  let size = 0;
  for await (const { length } of flood()) {
    if (size % (4 * length) === 0) await sleep(size === 0 ? 2000 : 1);
    size += length;
  }
  assert.equal(size, 2 ** 30);
  return (process.resourceUsage().maxRSS - before) / 1024;
}

const { say, flood } = await clients[library]();
await callsPerSecond(say, 8, task === "stream" ? 0 : 1500);
console.log(task === "stream" ? await readSlowly(flood) : await callsPerSecond(say, Number(task), 2000));
process.exit();
