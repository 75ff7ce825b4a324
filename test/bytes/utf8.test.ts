import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { decodePortably, encodePortably } from "../../src/bytes/portable-utf8.ts";

const [Encoder, Decoder] = [TextEncoder, TextDecoder];
const lenient = new Decoder("utf-8", { ignoreBOM: true });
const strict = new Decoder("utf-8", { ignoreBOM: true, fatal: true });
/** The bytes at which UTF-8's rules change. */
const EDGES = [
  ...Buffer.from("00 25 7f 80 8f 90 9f a0 bb bf c0 c1 c2 df e0 e1 ed ef f0 f1 f4 f5 ff".replaceAll(" ", ""), "hex"),
];

afterEach(() => vi.unstubAllGlobals());

test("decodePortably equals TextDecoder", () => {
  const property = fc.property(fc.array(fc.constantFrom(...EDGES), { maxLength: 6 }), (list) => {
    const bytes = Uint8Array.from(list);
    expect(decodePortably(bytes, false)).toBe(lenient.decode(bytes));
    const text = decodePortably(bytes, true);
    if (text === undefined) expect(() => strict.decode(bytes)).toThrow();
    else expect(text).toBe(strict.decode(bytes));
  });
  fc.assert(property, { numRuns: 1000 });
});

test("encodePortably equals TextEncoder", () => {
  const unit = fc.constantFrom("\0", "%", "u", "é", "山", "\ufeff", "\ud83c", "\udf81");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(encodePortably(text)).toEqual(new Encoder().encode(text));
    }),
  );
});

const decoderWith = (change) =>
  class extends Decoder {
    constructor(label, options) {
      super(label, change(options));
    }
  };
class OnlyEncode {
  encode(text) {
    return new Encoder().encode(text);
  }
}

test.each([
  ["no encoder or decoder", undefined, undefined],
  ["no encodeInto", OnlyEncode, Decoder],
  ["a decoder that ignores fatal", Encoder, decoderWith(() => ({ ignoreBOM: true }))],
  ["a decoder that ignores ignoreBOM", Encoder, decoderWith(({ fatal }) => ({ fatal }))],
  ["a decoder that refuses options", Encoder, decoderWith(() => expect.unreachable())],
])("strings are exact with %s", async (name, encoder, decoder) => {
  vi.stubGlobal("TextEncoder", encoder);
  vi.stubGlobal("TextDecoder", decoder);
  // The query makes a new copy of the module, which has not chosen its decoders yet.
  const utf8 = await import(/* @vite-ignore */ `../../src/bytes/utf8.ts?${name.replaceAll(" ", "-")}`);
  const text = "\ufeffé山🎁%41";
  const bytes = new Encoder().encode(text);
  const room = new Uint8Array(text.length * 3);
  expect([utf8.encodeUtf8(text), room.subarray(0, utf8.putUtf8(text, room))]).toEqual([bytes, bytes]);
  expect([utf8.decodeUtf8(bytes), utf8.decodeUtf8Leniently(bytes)]).toEqual([text, text]);
  const cut = bytes.subarray(0, 11);
  expect([utf8.decodeUtf8(cut), utf8.decodeUtf8Leniently(cut)]).toEqual([undefined, "\ufeffé山\ufffd"]);
});
