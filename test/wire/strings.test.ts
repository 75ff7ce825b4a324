// Short strings are encoded and decoded by hand. The platform's codecs say what the results must be.
import { Reader, Writer } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";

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

test("every sequence of up to four edge bytes is read, or refused, as TextDecoder does", () => {
  const edges = [0x41, 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0];
  const extend = (lists) => lists.flatMap((list) => edges.map((byte) => [...list, byte]));
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const attempt = (read) => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const differs = (list) => {
    // The byte after the field would complete a cut character, if it were read.
    const reader = new Reader(new Uint8Array([0x0a, list.length, ...list, 0x80, 0x01, 0x00]));
    reader.next();
    return attempt(() => reader.string()) !== attempt(() => decoder.decode(new Uint8Array(list)));
  };
  for (let lists = extend([[]]); lists[0].length <= 4; lists = extend(lists)) expect(lists.filter(differs)).toEqual([]);
});
