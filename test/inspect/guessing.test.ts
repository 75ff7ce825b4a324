// Measures the guesses on real data that we did not write. The figures in the docs are the ones printed here.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { readFields, Writer } from "barewire";
import { explain } from "barewire/inspect";
import { expect, onTestFinished, test } from "vitest";

const INCLUDE = "node_modules/protoc/include";
const protos = readdirSync(INCLUDE, { recursive: true }).filter((name) => name.endsWith(".proto"));
const protoc = (args, input) =>
  execFileSync("node_modules/.bin/protoc", args, { input, encoding: "utf8", maxBuffer: 1e8 });
const percent = (part, whole) => `${part} of ${whole} (${((part / whole) * 100).toFixed(2)}%)`;

test("fewer than 0.2% of ordinary words are shown as messages", () => {
  const comments = readFileSync("node_modules/typescript/lib/lib.dom.d.ts", "utf8")
    .match(/^\s*\* .*/gm)
    .join("\n");
  const words = [...new Set(comments.match(/(?<= )[A-Za-z][a-z]+(?=[ ,.])/g))];
  const alone = words.map((word) => new Writer().string(1, word).finish());
  const ours = alone.filter((bytes) => explain(bytes).fields[0].type === "message").length;
  const theirs = protoc(["--decode_raw"], Buffer.concat(alone)).match(/^1 \{/gm).length;

  console.info(`words shown as messages: ${percent(ours, words.length)}; by protoc: ${percent(theirs, words.length)}`);
  expect(words.length).toBeGreaterThan(2000);
  expect(ours / words.length).toBeLessThan(0.002);
});

test("the nested messages of a descriptor set are found, and its strings stay strings", () => {
  const folder = mkdtempSync(join(tmpdir(), "barewire-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  protoc(["-I", INCLUDE, "-o", join(folder, "set"), ...protos]);
  const bytes = readFileSync(join(folder, "set"));

  const flatten = (fields) => fields.flatMap((field) => [field, ...flatten(field.fields ?? [])]);
  const guessed = new Map(flatten(explain(bytes).fields).map(({ offset, type }) => [offset, type]));
  const guesses = { message: [], string: [] };
  (function visit(type, payload, base) {
    for (const { number, value, start, valueStart } of readFields(payload)) {
      const field = type.fields.find((candidate) => candidate.number === number);
      if (field?.message && value.length > 0) {
        guesses.message.push(guessed.get(base + start));
        visit(field.message, value, base + valueStart);
      } else if (field?.scalar === 9) guesses.string.push(guessed.get(base + start));
    }
  })(FileDescriptorSetSchema, bytes, 0);

  for (const [type, all] of Object.entries(guesses)) {
    const right = all.filter((guess) => guess === type).length;
    console.info(`${type}s found: ${percent(right, all.length)}`);
    expect(all.length).toBeGreaterThan(500);
    expect(right / all.length).toBeGreaterThan(0.99);
  }
});
