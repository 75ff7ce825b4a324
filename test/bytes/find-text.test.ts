import fc from "fast-check";
import { expect, test } from "vitest";
import { firstBadLine, textChunks } from "../../src/bytes/find-text.ts";

async function inPieces(bytes, size) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  let text = "";
  for await (const chunk of textChunks(pieces(), (line) => new Error(`line ${line}`))) text += chunk;
  return text;
}

test("text is the same wherever its chunks break", async () => {
  const savers = fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  );
  const parts = fc.array(fc.constantFrom("a", "é", "€", "😀", "\r\n", "\n", "\ufeff"));
  const property = fc.asyncProperty(parts, savers, fc.integer({ min: 1, max: 9 }), async (parts, save, size) => {
    const text = `{${parts.join("")}`;
    expect(await inPieces(save(text), size)).toBe(text.replaceAll("\r", ""));
  });
  await fc.assert(property, { numRuns: 500 });
});

test("Latin-1 is refused with its line", async () => {
  const bytes = Buffer.from("a\r\nb\r\ncafé\r\nd", "latin1");
  expect(firstBadLine(bytes)).toBe(3);
  for (const size of [1, 4, 100]) await expect(inPieces(bytes, size)).rejects.toThrow("line 3");
});
