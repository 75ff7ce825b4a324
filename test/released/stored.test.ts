// What users stored with a release keeps opening.
import { readdirSync, readFileSync } from "node:fs";
import { verifyVectors } from "barewire/inspect";
import { loadProto } from "barewire/node";
import { expect, test } from "vitest";
import { Progress } from "../../web/playground/course/progress.ts";
import { loadSchema, typeNamed } from "../../web/playground/worker/schema.ts";
import { fromFragment } from "../../web/shared/playground-link.ts";
import { readJson, samples } from "../helpers/releases.ts";
import { checksumsOf } from "./checksums.js";
import checksums from "./checksums.json";

test("no sample has been edited, added or removed", () => {
  const releases = readdirSync("test/released", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const found = releases.map(({ name }) => [name, checksumsOf(`test/released/${name}`)]);
  expect(Object.fromEntries(found)).toEqual(checksums);
});

const links = samples("stored/links.json").flatMap(readJson);

test.each(links)("the playground opens the link $fragment", ({ fragment, state }) => {
  expect(fromFragment(fragment)).toMatchObject(state);
});

// "*" and "?" are not names: they ask the playground to choose a type.
test.each(links.filter(({ state }) => !["", "*", "?"].includes(state.type)))(
  "the schema in a link still has $state.type",
  async ({ fragment, state }) => {
    const type = typeNamed(state.type, await loadSchema(fromFragment(fragment)));
    expect(type.name.split(".").at(-1)).toBe(state.type.split(".").at(-1));
  },
);

test.each(samples("stored/progress.json"))("the course reads %s", (path) => {
  const { storage, solved, lastStep } = readJson(path);
  const progress = new Progress(() => ({ getItem: (key) => storage[key] ?? null, setItem() {} }));
  const steps = [...Array(20).keys()];
  expect([steps.filter((step) => progress.isSolved(step)), progress.lastStep]).toEqual([solved, lastStep]);
});

// The first release's own programs verify its vectors.
test.each(samples("protos"))("the vectors for %s still pass", async (protos) => {
  const file = readFileSync(`${protos}/../stored/vectors.json`, "utf8");
  const results = verifyVectors(file, { types: await loadProto(protos) });
  expect(results).toHaveLength(JSON.parse(file).vectors.length);
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
});
