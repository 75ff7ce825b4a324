import { verifyAgainst, verifyVectors } from "barewire/inspect";
import { parseProto } from "barewire/schema";
import { expect, test } from "vitest";

const type = parseProto('syntax = "proto3"; message M { int32 a = 1; repeated float f = 2; string s = 3; }').message(
  "M",
);
const vectors = [
  { name: "one <&\0", hex: "0801", text: "a: 1", tags: ["small"] },
  { name: "two", hex: "0802", text: "a: 2", tags: ["even"] },
  { name: "cut", hex: "08", error: true, tags: ["invalid"] },
];
const run = (testee, options) => verifyAgainst({ version: 2, vectors }, testee, { type, ...options });
const twoBecomes = (a) => (bytes) => type.encode({ a: type.decode(bytes).a === 2 ? a : 1 });

test("a known difference passes only while it fails in the same way", async () => {
  let known = "";
  const writeExpected = (text) => {
    known = text;
  };
  await run(twoBecomes(3), { writeExpected });
  await run(twoBecomes(2), { only: ["small"], expect: known, writeExpected });
  expect((await run(twoBecomes(3), { expect: known, jobs: 2 }))[1]).toMatchObject({ ok: true, known: true });
  expect((await run(twoBecomes(4), { expect: known }))[1].ok).toBe(false);
  expect((await run(twoBecomes(2), { expect: known }))[1]).toMatchObject({ ok: true, mended: true });
});

test("a generated tag can be skipped in a file that lacks it, and a mistyped one cannot", async () => {
  expect(await run(twoBecomes(2), { skip: ["large"] })).toHaveLength(vectors.length);
  await expect(run(twoBecomes(2), { skip: ["larg"] })).rejects.toMatchObject({ code: "invalid-option" });
});

test("a run that checks nothing does not pass", async () => {
  expect(() => verifyVectors({ version: 2, vectors }, { type, only: ["smal"] })).toThrow(
    'no vector has the tag "smal"',
  );
  expect((await run(() => Promise.reject(new Error("no")), { only: ["invalid"] }))[0].ok).toBe(false);
  expect((await run(twoBecomes(2), { only: ["invalid"] }))[0].ok).toBe(true);
  expect((await run(() => "", { output: "fields" })).some(({ ok }) => ok)).toBe(false);
});

test("JUnit XML escapes names", async () => {
  const written = [];
  await run(twoBecomes(3), { writeJunit: (xml) => written.push(xml) });
  expect(written[0]).toContain('name="one &#60;&#38;\\u0000"/>');
  expect(written[0]).toContain('tests="3" failures="1"');
});

test.each([
  ['a=0 f.length=2 f[0]=0.333333 f[1]=-0\ns="\\xc3\\251 x"', undefined],
  ["f[0]=0.3333 f[1]=-0", "field f[0]"],
  ["f[0]=0.333333343 f[1]=0", "expected -0, but got 0"],
  ["f[0]=0.333333", "field f[1]: expected an item"],
  ["b=1", 'unknown path "b"'],
])("the fields %j", async (printed, problem) => {
  const hex = Buffer.from(type.encode({ f: [1 / 3, -0], s: "é x" })).toString("hex");
  const file = { version: 2, vectors: [{ name: "a", hex, protoscope: "" }] };
  const [{ problems }] = await verifyAgainst(file, () => printed, { type, output: "fields" });
  expect(problems).toEqual(problem ? [expect.stringContaining(problem)] : []);
});
