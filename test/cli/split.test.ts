import { toHex, Writer } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { splitFields, splitJsonRequests, splitText } from "../../src/cli/grpc/split-requests.ts";
import { splitJson } from "../../src/cli/io/split-json.ts";
import { all } from "../helpers/all.ts";

const cutsOf = (whole) =>
  fc
    .array(fc.nat(whole.length))
    .map((cuts) =>
      [...cuts.sort((a, b) => a - b), undefined].map((end, index, ends) => whole.slice(ends[index - 1] ?? 0, end)),
    );

test.each([
  [splitJsonRequests, '{"a":"}\\""} [1,{}]"x" 12\ntrue', ['{"a":"}\\""}', "[1,{}]", '"x"', "12", "true"]],
  [splitJsonRequests, '{"text":"a"} // note', ['{"text":"a"}']],
  [
    splitJsonRequests,
    '// "{\n{"a":"//#" // }"\n} # [\n12// x\n[1 # ]\n]/// x',
    ['{"a":"//#" // }"\n}', "12", "[1 # ]\n]"],
  ],
  [splitJsonRequests, '12{}true"\\\\"null', ["12", "{}", "true", '"\\\\"', "null"]],
  [splitJsonRequests, '{}, {}} /x / {"a', ["{}", ",", "{}", "}", "/x", "/", '{"a']],
  [splitJsonRequests, " // nothing\n", []],
  [
    splitText,
    `# message 1\na: "${"x".repeat(40)} # message 9"\n# message 2\n# message 3\nb: 1\x1ec: 1\x1e\n`,
    [`a: "${"x".repeat(40)} # message 9"`, "", "b: 1", "c: 1"],
  ],
  [splitText, "# note\n# message 1\na: 1 # note", ["a: 1 # note"]],
  [splitText, "a: 1\x1e # note\n", ["a: 1"]],
  [splitText, "# message 1\n# message 1\na: 1", ["", "a: 1"]],
  [
    splitFields,
    new Writer().bytes(1, new Uint8Array(200)).string(300, "").string(2, "a").finish(),
    ["00".repeat(200), "", "61"],
  ],
])("%o finds the same requests wherever the input is cut", async (split, whole, requests) => {
  const property = fc.asyncProperty(cutsOf(whole), async (chunks) => {
    expect((await all(split(chunks))).map((piece) => piece.trim?.() ?? toHex(piece))).toEqual(requests);
  });
  await fc.assert(property);
});

test("each JSON value knows where it starts, wherever the input is cut", async () => {
  const whole = ' {"a":1} // {}\n 12 "b"';
  const property = fc.asyncProperty(cutsOf(whole), async (chunks) => {
    expect((await all(splitJson(chunks))).map(({ start }) => start)).toEqual([1, 16, 19]);
  });
  await fc.assert(property);
});

test("a JSON value is yielded before the next chunk is asked for", async () => {
  function* conversation() {
    yield '{"a":1}';
    throw new Error("read too far");
  }
  expect((await splitJson(conversation()).next()).value.text).toBe('{"a":1}');
});

test("a large request is joined once", async () => {
  const bytes = new Writer().bytes(1, new Uint8Array(1 << 26)).finish();
  const chunks = Array.from({ length: 16_385 }, (_, index) => bytes.subarray(index * 4096, (index + 1) * 4096));
  // Joining at each chunk would copy 500 GB, and time out.
  expect((await all(splitFields(chunks))).map(({ length }) => length)).toEqual([1 << 26]);
});

test.each([[[8, 1]], [[10, 5, 1]], [Array(30).fill(255)]])("%j is no stream of requests", async (bytes) => {
  await expect(all(splitFields([Uint8Array.from(bytes)]))).rejects.toThrow(/field|offset/);
});
