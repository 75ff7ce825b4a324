// Short strings are encoded and decoded by hand. The platform's codecs say what the results must be.
import { readFileSync } from "node:fs";
import { Reader, Writer } from "barewire";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";

function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

test("any UTF-16 is written as TextEncoder writes it", () => {
  const edges = fc.constantFrom(0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xffff);
  const units = fc.array(fc.oneof(edges, fc.nat(0x7f), fc.nat(0xffff)), { maxLength: 60, size: "max" });
  const property = fc.property(fc.oneof(units, fc.array(edges, { maxLength: 3 })), (codes) => {
    const text = String.fromCharCode(...codes);
    expect(new Writer().string(1, text).finish()).toEqual(
      new Writer().bytes(1, new TextEncoder().encode(text)).finish(),
    );
  });
  fc.assert(property, { numRuns: 2000 });
});

test("every short sequence of edge bytes is read, or refused, as TextDecoder does", () => {
  const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8];
  const extend = (lists) => lists.flatMap((list) => edges.map((byte) => [...list, byte]));
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const differs = (list) => {
    // The byte after the field would complete a cut character, if it were read.
    const reader = new Reader(new Uint8Array([0x0a, list.length, ...list, 0x80, 0x01, 0x00]));
    reader.next();
    return attempt(() => reader.string()) !== attempt(() => decoder.decode(new Uint8Array(list)));
  };
  for (let lists = extend([[]]); lists[0].length <= 3; lists = extend(lists)) expect(lists.filter(differs)).toEqual([]);
  expect(extend(extend(extend([[0xf0], [0xf4], [0xf5]]))).filter(differs)).toEqual([]);
});

test("the strings of a large message are right in any order of reading, whatever lies between them", () => {
  const text = fc.oneof(fc.string({ maxLength: 110, size: "max" }), fc.string({ unit: "binary" }));
  const items = fc.array(fc.tuple(text, fc.uint8Array({ maxLength: 40 })), {
    minLength: 8,
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(items, fc.boolean(), (list, backwards) => {
    const writer = new Writer().raw(Uint8Array.of(0));
    for (const [value, noise] of list) writer.message(1, (item) => item.string(1, value).bytes(2, noise));
    const reader = new Reader(writer.finish().subarray(1));
    const readers = list.map(() => reader.next() && reader.message());
    const inOrder = (array) => (backwards ? array.toReversed() : array);
    expect(inOrder(readers).map((item) => [item.next() && item.string(), item.next() && item.bytes()])).toEqual(
      inOrder(list),
    );
  });
  fc.assert(property, { numRuns: 300 });
});

test("nothing that was read is kept for the next call on the same buffer", () => {
  const bytes = new Writer().string(1, "before").bytes(2, new Uint8Array(999)).finish();
  const first = (reader) => reader.next() && reader.string();
  expect(first(new Reader(bytes))).toBe("before");
  bytes[2] = 0x42;
  expect(first(new Reader(bytes))).toBe("Before");
});

test.each([
  ["with Node's Buffer", Buffer],
  ["with no Buffer", undefined],
  ["with a polyfill of Buffer", class extends Uint8Array {}],
])("%s, strings of any length are read or refused as TextDecoder does", async (_, platformBuffer) => {
  vi.resetModules();
  const nodeText = mockNodeText(platformBuffer);
  expect(nodeText !== undefined).toBe(platformBuffer === Buffer);
  const { readString } = await import("../../src/wire/string.ts");
  const { cacheFor } = await import("../../src/wire/fast/source-cache.ts");

  const encoder = new TextEncoder();
  const ascii = fc.string({ maxLength: 600, size: "max" }).map((text) => [...encoder.encode(text)]);
  const odd = fc.oneof(
    fc.constantFrom("é", "山", "😀", "\ufeff", "\ufffd").map((text) => [...encoder.encode(text)]),
    fc.constantFrom([0x80], [0xc0, 0x80], [0xe5, 0xb1], [0xed, 0xa0, 0x80], [0xf4, 0x90, 0x80, 0x80]),
  );
  const payloads = fc.array(fc.array(fc.oneof(ascii, odd), { maxLength: 3 }), { maxLength: 12 });
  const property = fc.property(payloads, fc.boolean(), (lists, lenient) => {
    const decoder = new TextDecoder("utf-8", { fatal: !lenient, ignoreBOM: true });
    const writer = new Writer();
    for (const list of lists) writer.bytes(1, Uint8Array.from(list.flat()));
    const source = writer.finish();
    const input = { source, offset: 0, end: source.length, cache: cacheFor(source) };
    for (const list of lists) {
      input.offset++;
      expect(attempt(() => readString(input, lenient))).toBe(
        attempt(() => decoder.decode(Uint8Array.from(list.flat()))),
      );
    }
  });
  fc.assert(property, { numRuns: 300 });
});

/** The test runner needs the real Buffer while it loads a module, so only the module's own start-up sees the other. */
function mockNodeText(platformBuffer) {
  const { code } = transformSync(readFileSync("src/bytes/node-text.ts", "utf8"), { loader: "ts", format: "cjs" });
  const module = { exports: {} };
  new Function("module", "globalThis", code)(module, { Buffer: platformBuffer });
  const { nodeText } = module.exports;
  vi.doMock("../../src/bytes/node-text.ts", () => ({ nodeText }));
  // Later test files share this process and its modules.
  onTestFinished(() => {
    vi.doUnmock("../../src/bytes/node-text.ts");
    vi.resetModules();
  });
  return nodeText;
}
