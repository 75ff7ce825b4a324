// barewire's client beside grpc-js's, against the same grpc-js server on loopback.
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { median, printTable } from "../table.js";

const LIBRARIES = ["barewire", "grpc-js"];
const TASKS = [
  ["unary calls a second, one at a time", "1", 5],
  ["unary calls a second, 64 at a time", "64", 5],
  ["growth of memory in MB, 1 GiB to a slow reader", "stream", 1],
];

const server = fork(new URL("server.js", import.meta.url));
const [port] = await once(server, "message");
const measure = (library, task) =>
  Number(execFileSync(process.execPath, [new URL("client.js", import.meta.url).pathname, library, task, port]));

const rows = TASKS.map(([title, task, rounds]) => {
  const results = Array.from({ length: rounds }, () => LIBRARIES.map((library) => measure(library, task)));
  return [title, ...LIBRARIES.map((_, index) => Math.round(median(results.map((round) => round[index]))))];
});
server.disconnect();
printTable(["", ...LIBRARIES], rows);
