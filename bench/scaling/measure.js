// Decodes and encodes one shape at one size, in a process of its own, and prints the time and the memory that it took.
import { field, message, repeated, Writer } from "barewire";

const [shape, base] = [process.argv[2], Number(process.argv[3])];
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
    repeat(1000 * base * scale, (writer, index) => writer.message(3, (item) => item.string(1, `item ${index}`))),
  deep(scale) {
    const item = chain(9 * scale);
    return repeat(100 * base, (writer) => writer.message(3, item));
  },
  "one huge string": (scale) => new Writer().string(1, "x".repeat(100_000 * base * scale)).finish(),
  "many unknown fields": (scale) =>
    repeat(1000 * base * scale, (writer, index) => writer.int32(9, index).string(1, "x")),
};

const bytes = shapes[shape](Number(process.argv[4]));
const held = () => {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers, external } = process.memoryUsage();
  return heapUsed + Math.max(arrayBuffers, external);
};

/** Keeps the results alive while the memory is read. */
export let kept;
const before = held();
for (let count = 0; count < 300 / base; count++) Node.encode(Node.decode(bytes));
const times = Array.from({ length: 9 }, () => {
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
