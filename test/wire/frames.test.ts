import { fromHex, toHex } from "barewire";
import { expect, test } from "vitest";
import { FrameReader, frameOf, splitFrames, TRAILERS } from "../../src/wire/frames.ts";

const STREAM = fromHex("00 00000003 089601  01 00000000  80 00000001 61");
const FRAMES = [
  { flags: 0, body: fromHex("089601") },
  { flags: 1, body: fromHex("") },
  { flags: 0x80, body: fromHex("61") },
];

const newReader = (maxBytes) =>
  new FrameReader(maxBytes, {
    malformed: (problem) => new Error(problem),
    tooLarge: (limit) => new Error(`over ${limit}`),
  });

test("a frame is its flags, a big-endian length and the body", () => {
  expect(toHex(frameOf(fromHex("089601")))).toBe("0000000003089601");
  expect(toHex(frameOf(new Uint8Array(258), TRAILERS).subarray(0, 5))).toBe("8000000102");
});

test("a whole input splits into its frames", () => {
  expect(splitFrames(STREAM)).toEqual(FRAMES);
});

test.each([
  ["0000000000 0200000000", /^offset 5: .* flag .* found 2$/],
  ["00000000", /^offset 0: .* header is cut short$/],
  ["0000000002 08", /^offset 0: .* expected 2 bytes, found 1$/],
])("splitting %s says what is wrong and where", (hex, problem) => {
  expect(splitFrames(fromHex(hex))).toMatch(problem);
});

test("a reader gives the same frames for chunks of every size, and knows when a frame is incomplete", () => {
  for (let size = 1; size <= STREAM.length; size++) {
    const reader = newReader(3);
    const frames = [];
    for (let start = 0; start < STREAM.length; start += size) {
      frames.push(...reader.read(STREAM.subarray(start, start + size)));
      expect(reader.isMidFrame).toBe(![8, 13].includes(start + size) && start + size < STREAM.length);
    }
    expect(frames).toEqual(FRAMES);
  }
});

test("a reader refuses unknown flags and a large body from the header alone", () => {
  expect(() => [...newReader(3).read(fromHex("0200000000"))]).toThrow("found 2");
  expect(() => [...newReader(3).read(fromHex("0000000004"))]).toThrow("over 3");
});
