import { runInNewContext } from "node:vm";
import { Reader, toHex, Writer } from "barewire";
import { expect, test } from "vitest";
import { MAX_GROWN_ITEMS } from "../../src/support/size.ts";
import { appendAll, setEntry } from "../../src/wire/limits.ts";
import { refusal } from "../helpers/wire.ts";

const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
const small = () => toHex(new Writer().int32(1, 1).finish());

test.each(["ab", "abcd", "a longer text", "é and more"])("a Reader sees a refilled buffer: %s", (text) => {
  const filled = (item) => new Writer().string(1, item).string(1, item).bytes(2, new Uint8Array(300)).finish();
  const bytes = filled("x".repeat(Buffer.byteLength(text)));
  const reader = new Reader(bytes);
  const next = () => reader.next() && reader.string();
  expect(next()).toMatch(/^x+$/);
  bytes.set(filled(text));
  expect(next()).toBe(text);
  bytes.set(filled(text.toUpperCase()));
  reader.offset = 0;
  expect([next(), next()]).toEqual([text.toUpperCase(), text.toUpperCase()]);
});

test.each([0, 1])("a view of %i fields can be transferred, before or after finish", (count) => {
  for (const finishes of [false, true]) {
    small();
    for (const writer of [new Writer(), new Writer()]) {
      if (count > 0) writer.int32(2, 2);
      const view = writer.view();
      if (finishes) expect(writer.finish()).toEqual(view);
      transfer(view);
      expect([small(), small(), toHex(writer.reset().int32(1, 1).finish())]).toEqual(["0801", "0801", "0801"]);
    }
  }
});

test("a view's buffer holds nothing of other messages", () => {
  new Writer().string(1, "a secret").finish();
  expect(Buffer.from(new Writer().int32(1, 1).view().buffer).includes("secret")).toBe(false);
});

test("another realm's async callback is refused", () => {
  expect(refusal(() => new Writer().message(1, runInNewContext("async () => {}"))).code).toBe("misuse");
});

test("a full list or map is too-large, and another failure of a map stays as it is", () => {
  const failing = (size) => ({ size, set: () => [].concat(new Array(-1)) });
  expect(refusal(() => appendAll({ length: MAX_GROWN_ITEMS }, [1])).code).toBe("too-large");
  const joined = [1];
  appendAll(joined, [2, 3]);
  expect(joined).toEqual([1, 2, 3]);
  expect(refusal(() => setEntry(failing(2 ** 24), 1, 1)).code).toBe("too-large");
  expect(() => setEntry(failing(1), 1, 1)).toThrow(RangeError);
});

test("a packed run that no array could hold is too-large", () => {
  // The memory is never written, and a run of fixed width is counted without reading it, so this costs little.
  const bytes = new Uint8Array(6 + 2 ** 29);
  bytes.set([0x0a, 0x80, 0x80, 0x80, 0x80, 0x02]);
  const reader = new Reader(bytes);
  reader.next();
  expect(refusal(() => reader.packed("float")).code).toBe("too-large");
});
