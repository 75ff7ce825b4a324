// Runs the built command on large files, beside protoc on the same files. Usage: node bench/large.js [speed] [memory]
// Each time is that of a whole process, from its start to its exit, with the output discarded.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseProto } from "barewire/schema";
import { CONFORMANCE_PROTOS } from "../test/helpers/conformance.js";
import { workloads } from "./codec/workloads.js";
import { printTable } from "./table.js";

// Peak memory and the limit on the heap are asked of Node, so Bun is no default here.
process.env.RUNTIME ||= "node";
const { runtimes } = await import("./runtimes.js");

const PARTS = ["speed", "memory"];
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!parts.every((part) => PARTS.includes(part))) throw new Error(`the parts are ${PARTS.join(", ")}`);

/** The binary itself, as the package's `protoc` script would add the start of Node to its time. */
const PROTOC = `node_modules/protoc/bin/protoc-${process.platform === "darwin" ? "osx" : "linux"}-${process.arch === "arm64" ? "aarch_64" : "x86_64"}`;
const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** Each sample has the bytes of one message, and a descriptor set that holds its type. */
function makeSamples(folder) {
  const describe = (name, ...args) => {
    execFileSync(PROTOC, ["--include_imports", `-o${join(folder, name)}`, ...args]);
    return join(folder, name);
  };
  const tile = parseProto(readFileSync("bench/codec/tile.proto", "utf8")).message("Tile").encode(workloads.Tile);
  const files = ["descriptor", "api", "test_messages_proto2", "test_messages_proto3"];
  const paths = [`-I${CONFORMANCE_PROTOS}`, "-Inode_modules/protoc/include"];
  const set = describe("set.binpb", ...paths, ...files.map((name) => `google/protobuf/${name}.proto`));
  return [
    { name: "descriptors", bytes: readFileSync(set), schema: set, type: "google.protobuf.FileDescriptorSet" },
    { name: "map tiles", bytes: tile, schema: describe("tile.binpb", "-Ibench/codec", "tile.proto"), type: "Tile" },
  ];
}

/** Copies of a message in a row are one message, with longer lists. */
function writeRepeated(file, bytes, megabytes) {
  writeFileSync(file, Buffer.concat(Array(Math.round((megabytes * 1e6) / bytes.length)).fill(bytes)));
}

/** A process that runs out of memory is a result, with NaN for its figures. Any other failure ends the benchmark. */
function run(command, args, file) {
  const input = openSync(file);
  const start = performance.now();
  const { status, stderr, error } = spawnSync(command, args, { stdio: [input, "ignore", "pipe"], encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  closeSync(input);
  if (stderr?.includes("heap out of memory")) return { seconds: Number.NaN, stderr: "NaN" };
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${error ?? stderr}`);
  return { seconds, stderr };
}

function barewire(runtime, args, file) {
  const flags = ["--max-old-space-size=1024", "--import", REPORT_MEMORY];
  const { seconds, stderr } = run(runtime.command, [...flags, "dist/cli/barewire.cjs", ...args, file], file);
  return { seconds, megabytes: Math.round(stderr.trim().split("\n").at(-1) / 1024) };
}

const typeFlags = ({ schema, type }) => ["--protoset", schema, "--type", type];
const shown = (figure, digits) => (Number.isNaN(figure) ? "out of memory" : figure.toFixed(digits));
const bestOf = (count, measure) => Math.min(...Array.from({ length: count }, () => measure().seconds));

function speedRows(runtime, sample, file) {
  writeRepeated(file, sample.bytes, 20);
  const raw = bestOf(2, () => run(PROTOC, ["--decode_raw"], file));
  const typed = bestOf(2, () => run(PROTOC, [`--descriptor_set_in=${sample.schema}`, `--decode=${sample.type}`], file));
  const row = (name, args, rounds, protoc) => {
    const seconds = bestOf(rounds, () => barewire(runtime, args, file));
    return [`\`${name}\`, ${sample.name}`, ...[seconds, protoc, protoc / seconds].map((value) => shown(value, 2))];
  };
  return [
    row("decode", ["decode"], 2, raw),
    row("decode --type", ["decode", ...typeFlags(sample)], 2, typed),
    row("explain", ["explain"], 1, raw),
    row("explain --type", ["explain", ...typeFlags(sample)], 1, raw),
  ];
}

function memoryRows(runtime, sample, file) {
  writeRepeated(file, sample.bytes, 50);
  const row = (name, ...args) => {
    const { seconds, megabytes } = barewire(runtime, ["decode", ...args], file);
    return [`${name}, ${sample.name}`, shown(seconds, 1), shown(megabytes, 0)];
  };
  return [
    row("Text"),
    row("Protoscope", "--format", "protoscope"),
    row("JSON", "--format", "json"),
    row("Text with `--type`", ...typeFlags(sample)),
    row("JSON with `--type`", "--format", "json", ...typeFlags(sample)),
  ];
}

const folder = mkdtempSync(join(tmpdir(), "barewire-"));
try {
  const samples = makeSamples(folder);
  for (const runtime of runtimes) {
    if (!runtime.name.startsWith("Node")) throw new Error(`this benchmark needs flags that ${runtime.name} lacks`);
    const rowsOf = (measure) => samples.flatMap((sample) => measure(runtime, sample, join(folder, "input.bin")));
    if (parts.includes("speed")) {
      printTable([`20 MB, ${runtime.name}`, "Seconds", "protoc", "Speed against protoc"], rowsOf(speedRows));
    }
    if (parts.includes("memory")) {
      printTable([`50 MB in a 1 GB heap, ${runtime.name}`, "Seconds", "Peak MB"], rowsOf(memoryRows));
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
