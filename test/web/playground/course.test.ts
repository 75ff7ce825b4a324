import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkAnswer, sampleAnswer } from "../../../web/playground/course/check.ts";
import { linkedStep, readGuide } from "../../../web/playground/course/guide.ts";
import { readBlocks, readSpans } from "../../../web/playground/course/markdown.ts";
import { Progress } from "../../../web/playground/course/progress.ts";
import { GUIDE } from "../../helpers/guide.ts";

const steps = readGuide(GUIDE);
const check = (number, typed) => checkAnswer(steps[number].exercise, typed);

describe("the guide", () => {
  test("has all four kinds of exercise", () => {
    const kinds = new Set(steps.slice(1).map(({ exercise }) => exercise.title.replace("Exercise: ", "")));
    expect(kinds).toEqual(
      new Set(["read these bytes", "write this value", "find what is broken", "make these two equal"]),
    );
  });

  test("keeps the ids and names that saved progress and links refer to", () => {
    expect(steps.map(({ id, link, title }) => [id, link, title])).toEqual([
      [0, "start", "Introduction"],
      [1, "varints", "Varints"],
      [2, "tags", "Tags"],
      [3, "wire-types", "Wire types"],
      [4, "zigzag", "Negative numbers and zigzag"],
      [5, "fixed-widths", "Fixed widths"],
      [6, "nesting", "Nesting"],
      [7, "lists", "Lists and packed runs"],
      [8, "defaults", "Defaults and presence"],
      [14, "enums", "Enums"],
      [15, "oneofs", "Oneofs"],
      [16, "maps", "Maps"],
      [9, "unknown-fields", "Unknown fields"],
      [10, "one-meaning", "One meaning, many byte strings"],
      [11, "envelopes", "Envelopes"],
      [12, "grpc-frames", "gRPC frames"],
      [13, "signed-payment", "A signed payment"],
      [17, "own-codec", "Write your own codec"],
    ]);
  });

  test("has a step for each name in a link, and for each number in an older link", () => {
    for (const step of steps) expect(linkedStep(steps, step.link)).toBe(step);
    const titles = ["0", "8", "9", "13", "14"].map((linked) => linkedStep(steps, linked)?.title);
    expect(titles).toEqual(["Introduction", "Defaults and presence", "Unknown fields", "A signed payment", undefined]);
  });

  test("is read alike with Windows line ends", () => {
    expect(readGuide(GUIDE.replaceAll("\n", "\r\n"))).toEqual(steps);
  });

  test.each(steps.slice(1))("$title takes its solution, and explains each of its common mistakes", (step) => {
    const { answer, mistakes, given, rule, hint } = step.exercise;
    expect(hint).not.toEqual([]);
    expect(check(step.number, answer)).toEqual({ result: "right", summary: "", details: [] });
    for (const { answer, advice } of mistakes) {
      expect(check(step.number, answer)).toMatchObject({ result: "wrong", advice });
    }
    expect(check(step.number, sampleAnswer(step.exercise)).result).toBe("wrong");
    // Neither the bytes that start out in the box nor the step's example are the answer.
    if (rule === "read") expect(given[0]).not.toBe(step.example.input);
    else for (const hex of [...given, step.example.input]) expect(check(step.number, hex).result).toBe("wrong");
  });

  test("cannot hold Markdown that the course would show wrongly", () => {
    for (const text of ["<b>bold</b>", "> quote", "1. first", "```js\nnever closed"]) {
      expect(() => readBlocks(text)).toThrow("cannot show this Markdown");
    }
    expect(readSpans("a `**b**` [c](d.md)").filter(({ text }) => text.trim())).toEqual([
      { kind: "text", text: "a " },
      { kind: "code", text: "**b**" },
      { kind: "link", text: "c", target: "d.md" },
    ]);
  });
});

test.each([
  [1, ["ac02", " AC 02 ", "0xAC 0x02", "0xac02", "0xac, 0x2", '"ac 02"', "`ac02`", "“ac 02”", "ac:02", "ac 02."]],
  [
    1,
    ["[172, 2]", "[0xac, 0x02]", "[ac 02]", "\\xac\\x02", "b'\\xac\\x02'", "10101100 00000010", "1 0101100 0 0000010"],
  ],
  [1, ["ac 82 00", "ac # low\n02 # high", "ac   more follows\n02   the last"]],
  [2, ["5 200", "5,200", "5: 200", "Field 5 = 200", "field #5, value 0xC8", '"5", "200"', "5-200"]],
  [4, ["−23", "- 23", "zigzag: -23", "-0x17", "minus 23", "sint32 -23."]],
  [5, ["0x102", "0X00000102", "id = 258"]],
  [6, ["1a 83 00 08 ac 02", "1a 02 08 64 1a 03 08 ac 02"]],
  [7, ["20 01 20 c8 01 20 03", "20 01 22 03 c8 01 03"]],
  [8, ["20 01 18 00"]],
  [13, ["08 01 10 02 18 03 18 00 08 05", "08 05 18 00", "18 00 08 05"]],
  [15, ["00 00 00 00 05 10 01 08 ac 02"]],
])("exercise %i takes %j", (number, answers) => {
  for (const answer of answers) expect(check(number, answer).result, answer).toBe("right");
});

test.each([
  [1, "ac 03", "wrong", "Your varint is 428, not 300."],
  [1, "ac", "wrong", "expected a whole varint, found the end"],
  [
    1,
    "ac 02 00",
    "wrong",
    "The top bit of 02 is 0, so the varint ends there. The varint's value is 300, and 00 is left",
  ],
  [1, "300", "unreadable", "the number of hex digits is odd"],
  [1, "ac 0G", "unreadable", 'expected a hex digit, found "G"'],
  [1, " ", "unreadable", "Type an answer first."],
  [2, "200", "unreadable", "expected 2 numbers, found 1"],
  [2, "5 c8", "unreadable", 'or in hex after 0x, found "c8"'],
  [2, "0, 200", "wrong", "expected a tag, found field number 0"],
  [2, "5, 100", "wrong", "With your value, the message would have other bytes: yours   28 64 given   28 c8 01"],
  [2, "6, 200", "wrong", "With field number 6, the message would have other bytes: yours   30 c8 01"],
  [3, "12 01 35", "wrong", 'field text: the value is "5" in yours but "5€" in the goal'],
  [3, "12 02 35 e2", "wrong", "UTF-8"],
  [4, "-23.5", "unreadable", "expected a whole number"],
  [5, "4294967554", "unreadable", "4294967554"],
  [6, "1a 04 08 ac 02", "wrong", "field views, offset 1: expected 4 bytes"],
  [7, "22 04 03 c8 01 01", "wrong", "field values[0]: the value is 3 in yours but 1 in the goal"],
  [1, "ac 82 00", "right", "longer than it needs to be"],
  [6, "1a 02 08 64 1a 03 08 ac 02", "right", "the last value wins"],
  [7, "20 01 20 c8 01 20 03", "right", "packed, unpacked"],
  [8, "18 00 20 02", "right", "any varint but 0 as true, but a writer always writes 01"],
  [8, "20 01 18 00", "right", "in any order"],
  [11, "1a 06 0a 01 79 10 96 01 1a 05 0a 01 78 10 05", "right", "in any order"],
  [8, "10 00 18 00 20 01", "wrong", "4 are enough. field score: the default value is written only in yours"],
  [13, "10 02 08 05", "wrong", "added to the first message: 08 01 10 02 18 03 10 02 08 05 field z"],
  [15, "00 05 00 00 00 08 ac 02 10 01", "wrong", "expected 83886080 bytes, found 5"],
  [
    15,
    "00 00 00 00 03 08 ac 02 10 01",
    "wrong",
    "length of 3, but the message after it has 5 bytes. A reader would take 10 01",
  ],
  [15, "00 00 00 00 00 08 ac 02 10 01", "wrong", "length of 0, but"],
  [15, "00 05", "wrong", "a header of five bytes"],
  [15, "05 00 00 00 00 08 ac 02 10 01", "wrong", "flag is 5. For a message that is not compressed"],
  [15, "01 00 00 00 05 08 ac 02 10 01", "wrong", "flag is 1"],
  [15, "00 00 00 00 03 08 ac 02", "wrong", "field 2"],
  [16, "11 00 00 00 00 00 00 e0 3f 0a 03 65 75 72", "wrong", "the field order is 2, 1 in yours but 1, 2 in the goal"],
])("exercise %i explains %j", (number, answer, expected, text) => {
  const { result, summary, details } = check(number, answer);
  expect([result, [summary, ...details].join(" ")]).toEqual([expected, expect.stringContaining(text)]);
});

test.each([
  [1, "08 ac 02", "Leave out `08`. It is a tag"],
  [1, "08 2c 02", "Leave out `08`"],
  [1, "10 ac 02", "Leave out `10`"],
  [2, "28 200", "`28` is the whole tag, in hex. In decimal it is 40."],
  [2, "28 456", "`28` is the whole tag"],
  [2, "0x28 7", "40 is the whole tag"],
  [2, "5 2001", "each byte counts 128 times"],
  [3, "0a 04 35 e2 82 ac", "The tag `0a` means field 1, but your bytes need field 2."],
  [3, "02 04 35 e2 82 ac", "The tag `02` means field 0, but your bytes need field 2."],
  [3, "1a 09 35 e2 82 ac", "means field 3, but your bytes need field 2."],
  [5, "201", "The bytes `02 01 00 00` are not the digits of a decimal number"],
  [5, "2010000", "each byte counts 256 times"],
  [5, "21", "not the digits"],
  [7, "0a 04 01 c8 01 03", "means field 1, but your bytes need field 4."],
  [3, "12 04 35 e2 82 ac 00", "takes the `00` at offset 6 for a tag"],
  [7, "22 04 01 c8 01 03 00", "takes the `00` at offset 6 for a tag"],
  [13, "08 05", "`x` is now correct"],
  [14, "22 02 0a 00", "only a part of the answer"],
  [15, "00 00 00 00 05", "only a part of the answer"],
  [8, "18 00 28 01", "means field 5, but your bytes need field 4."],
])("exercise %i recognizes the kind of mistake in %j", (number, answer, advice) => {
  expect(check(number, answer)).toMatchObject({ result: "wrong", advice: expect.stringContaining(advice) });
});

test.each([
  [1, "30 00"],
  [2, "6 200"],
  [3, "12 01 35"],
  [4, "28"],
  [5, "259"],
  [8, "10 00 18 00 20 01"],
])("exercise %i guesses no cause for %j", (number, answer) => {
  expect(check(number, answer)).toMatchObject({ result: "wrong", advice: undefined });
});

test.each(["22 04 01 c8 01 03 00", "22 04 01 c8 01 03 0a", "00 00 00 00 01 08", "22 05 01"])(
  "the decoder's error for %s has no guess that is meant for programmers",
  (answer) => {
    expect(check(7, answer).details).toEqual([expect.stringMatching(/expected [^;]*$/)]);
  },
);

test("any answer gets a verdict with a reason", () => {
  const hex = fc.uint8Array({ maxLength: 12 }).map((bytes) => Buffer.from(bytes).toString("hex"));
  const answer = fc.oneof(fc.string(), hex, fc.array(fc.bigInt(), { maxLength: 2 }).map(String));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: steps.length - 1 }), answer, (number, typed) => {
      const { result, summary, details } = check(number, typed);
      expect(details.join()).not.toContain("likely cause");
      expect(result === "right" || summary.length > 0).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

describe("progress", () => {
  function storageWith(text) {
    const storage = {
      text,
      getItem: () => storage.text,
      setItem: (_, value) => Object.assign(storage, { text: value }),
    };
    return () => storage;
  }

  test("is shared by two tabs, and can be reset", () => {
    const storage = storageWith(null);
    const [first, second] = [new Progress(storage), new Progress(storage)];
    first.solve(1);
    second.solve(2);
    second.visit(3);
    expect(JSON.parse(storage().text)).toEqual({ solved: [1, 2], lastStep: 3 });
    first.reset();
    second.visit(1);
    expect(second.isSolved(2)).toBe(false);
  });

  test.each(["{", "null", '{"solved":7,"lastStep":"x"}'])("starts again from the damaged record %s", (text) => {
    const progress = new Progress(storageWith(text));
    progress.solve(4);
    expect([progress.lastStep, progress.isSolved(4), progress.isStored]).toEqual([0, true, true]);
  });
});
