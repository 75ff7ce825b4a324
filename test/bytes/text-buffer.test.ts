import fc from "fast-check";
import { expect, test } from "vitest";
import { putDigits } from "../../src/bytes/fast/digits.ts";
import { snippetOf, writeSnippet } from "../../src/bytes/fast/snippet.ts";
import { TableBuffer, TextBuffer } from "../../src/bytes/text-buffer.ts";

test("a number is written as String writes it", () => {
  const edges = [
    -0,
    9,
    10,
    9999,
    1e4,
    -1e4,
    1e8 - 1,
    1e8,
    1e12,
    1e9 - 1,
    1e9,
    2 ** 31,
    1e15 - 1,
    9e15 - 1,
    2 ** 53 - 1,
    1 - 2 ** 53,
    2 ** 53,
    1e21,
  ];
  const numbers = fc.sample(fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.double()), { numRuns: 3000 });
  const text = new TextBuffer();
  for (const number of [...edges, ...numbers]) {
    text.writeNumber(number);
    expect(text.takeText()).toBe(String(number));
  }
});

test("spaces are spaces, whatever was written or taken before", () => {
  const text = new TableBuffer();
  for (const word of [
    "longer than the first buffer ".repeat(9),
    "山🎁",
    "abcd",
    "\0".repeat(8),
    "1234567\x7f",
    "12345\uffff",
    "é\n",
    "a",
    "",
  ]) {
    writeSnippet(text, snippetOf(word));
    text.writeSpaces(3);
    text.write(word);
    text.writeAligned(42, 5);
    expect(text.takeText()).toBe(`${word}   ${word}   42`);
  }
});

test("digits are padded with zeros to their count", () => {
  const text = new TextBuffer();
  for (const digits of ["0", "07", "0000", "00001", "12345", "00000000", "010000001", "999999999"]) {
    text.length = putDigits(text.view, 0, Number(digits), digits.length);
    text.writeSpaces(4);
    expect(text.takeText()).toBe(`${digits}    `);
  }
});
