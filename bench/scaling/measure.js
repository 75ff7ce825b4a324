// Decodes and encodes one shape at one size, in a process of its own, and prints the time and the memory that it took.
import { field, message, repeated, Writer } from "barewire";

const Node = message("Node", { text: field(1, "string"), next: field(2, () => Node), items: repeated(3, () => Node) });
const repeat = (count, write) => {
  const writer = new Writer();
  for (let index = 0; index < count; index++) write(writer, index);
  return writer.finish();
};
const chain = (depth) =>
  depth === 0
    ? new Uint8Array(0)
    : new Writer()
        .string(1, "a link of the chain")
        .message(2, chain(depth - 1))
        .finish();

const shapes = {
  wide: (scale) =>
    repeat(100_000 * scale, (writer, index) => writer.message(3, (item) => item.string(1, `item ${index}`))),
  deep(scale) {
    const item = chain(9 * scale);
    return repeat(10_000, (writer) => writer.message(3, item));
  },
  "one huge string": (scale) => new Writer().string(1, "x".repeat(40_000_000 * scale)).finish(),
  "many unknown fields": (scale) => repeat(100_000 * scale, (writer, index) => writer.int32(9, index).string(1, "x")),
};

const [shape, scale] = process.argv.slice(2);
const bytes = shapes[shape](Number(scale));
const held = () => {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers, external } = process.memoryUsage();
  return heapUsed + Math.max(arrayBuffers, external);
};

/** Keeps the results alive while the memory is read. */
export let kept;
const before = held();
const times = Array.from({ length: 7 }, () => {
  kept = undefined;
  held();
  const start = performance.now();
  const value = Node.decode(bytes);
  kept = [value, Node.encode(value)];
  return performance.now() - start;
});
const memory = held() - before;
kept = undefined;
console.log(JSON.stringify({ size: bytes.length, time: Math.min(...times), memory, left: held() - before }));
