import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { makeIndex, PAGE } from "./api-index.js";

const page = readFileSync(PAGE, "utf8");

test("the index is up to date: if not, run npm run docs:api", () => {
  expect(page).toBe(makeIndex());
});

test("the index has a line for each public name, but for those that only generated code uses", () => {
  const listed = page.split(/^## /m).flatMap((section) => {
    const path = section.split("`")[1];
    return Array.from(section.matchAll(/^- `(\w+)` /gm), ([, name]) => `${path} ${name}`);
  });
  const names = readFileSync("test/entries/public-names.txt", "utf8").match(/^(?!barewire\/runtime)\S+ \w+/gm);
  expect(listed.sort()).toEqual(names.sort());
});

test("an export without a doc comment is an error that names it", () => {
  expect(() => makeIndex({ sample: "test/docs/undocumented.ts" })).toThrow(/comment:\nBare in \S+\nremarked in \S+$/);
});
