import { Readable } from "node:stream";
import { decodeDelimited, encodeDelimited, fromHex, toHex } from "barewire";
import { expect, test, vi } from "vitest";

const messages = ["089601", "", "07".repeat(130), "1001", ""];
const whole = fromHex(`03089601 00 8201${messages[2]} 021001 00`);

async function readAll(...input: Parameters<typeof decodeDelimited>): Promise<string[]> {
  const read: Uint8Array[] = [];
  for await (const bytes of decodeDelimited(...input)) read.push(bytes);
  // Whole buffers, looked at only now: each message must own its memory.
  return read.map((bytes) => toHex(bytes.buffer));
}

test("encodeDelimited puts the length first", () => {
  expect(messages.map((hex) => toHex(encodeDelimited(fromHex(hex)))).join("")).toBe(toHex(whole));
});

test("chunks may be cut anywhere", async () => {
  for (let cut = 0; cut <= whole.length; cut++) {
    expect(await readAll([whole.subarray(0, cut), new Uint8Array(0), whole.subarray(cut)])).toEqual(messages);
  }
});

test.each([
  ["plain bytes", () => whole],
  ["a byte at a time", () => Array.from(whole, (byte) => Uint8Array.of(byte))],
  ["a web stream", () => new Blob([whole]).stream()],
  ["a Node stream", () => Readable.from([Buffer.from(whole)])],
])("reads %s", async (_, open) => {
  expect(await readAll(open())).toEqual(messages);
});

test("a stream may end only between messages", async () => {
  const starts = [0, 4, 5, 137, 140, 141];
  for (let end = 0; end <= whole.length; end++) {
    const reading = readAll(whole.subarray(0, end));
    if (starts.includes(end)) expect(await reading).toEqual(messages.slice(0, starts.indexOf(end)));
    else await expect(reading).rejects.toMatchObject({ code: "truncated", offset: starts.findLast((s) => s < end) });
  }
});

test.each([
  ["81808008", undefined, "too-large", /16777216.*maxBytes/],
  ["80808008", undefined, "truncated", /expected 16777216 bytes/],
  ["81808008", 2 ** 25, "truncated", /cut short/],
  ["03089601", 2, "too-large", /2 bytes/],
  ["80".repeat(11), undefined, "invalid-varint", /ten bytes/],
])("the length in %s with maxBytes %o is %s", async (hex, maxBytes, code, text) => {
  await expect(readAll(fromHex(hex), { maxBytes })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(text),
  });
});

test("leaving the loop cancels the stream", async () => {
  const cancel = vi.fn();
  for await (const _ of decodeDelimited(new ReadableStream({ pull: (source) => source.enqueue(whole), cancel }))) break;
  expect(cancel).toHaveBeenCalledOnce();
});

test.each([
  ["uint32be", "writeUInt32BE"],
  ["uint32le", "writeUInt32LE"],
] as const)("%s has the lengths of Buffer's %s, and may be cut anywhere", async (prefix, write) => {
  const long = [...messages, "ff".repeat(258)];
  const stream = Buffer.concat(long.map((hex) => encodeDelimited(fromHex(hex), { prefix })));
  const expected = long.map((hex) => {
    const length = Buffer.alloc(4);
    length[write](hex.length / 2);
    return toHex(length) + hex;
  });
  expect(toHex(stream)).toBe(expected.join(""));
  const singleBytes = Array.from(stream, (byte) => Uint8Array.of(byte));
  expect([await readAll(stream, { prefix }), await readAll(singleBytes, { prefix })]).toEqual([long, long]);

  for (const end of [8, 9, 10, 16]) {
    const error = { code: "truncated", offset: end > 11 ? 11 : 7 };
    await expect(readAll(stream.subarray(0, end), { prefix })).rejects.toMatchObject(error);
  }
  await expect(readAll(fromHex("ffffffff"), { prefix })).rejects.toMatchObject({ code: "too-large", offset: 0 });
  const huge = Object.defineProperty(new Uint8Array(1), "length", { value: 2 ** 32 });
  expect(() => encodeDelimited(huge, { prefix })).toThrow("does not fit four bytes");
});

test("an unknown prefix is refused, and the index from map is none", async () => {
  expect(() => encodeDelimited(whole, { prefix: "uint32" })).toThrow("prefix must be");
  await expect(readAll(whole, { prefix: "uint32" })).rejects.toMatchObject({ code: "invalid-option" });
  expect(messages.map(fromHex).map(encodeDelimited).map(toHex).join("")).toBe(toHex(whole));
});
