// Measures the generated vectors by the planted bugs that they catch.

import { readFileSync } from "node:fs";
import { makeVectors, verifyAgainst } from "barewire/inspect";
import { parseProto } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { BUGS } from "./bugs.ts";
import { testeeOf } from "./codec.ts";
import { probesOf } from "./probes.ts";

const OUTPUTS = ["binary", "json"];
const SCHEMAS = Object.entries({ firmware: "Report", api: "Request", legacy: "Record" }).map(([name, root]) => {
  const type = parseProto(readFileSync(new URL(`${name}.proto`, import.meta.url), "utf8")).message(root);
  const file = makeVectors(type);
  const inputs = file.vectors.map(({ hex }) => Buffer.from(hex, "hex"));
  const probes = probesOf(type).sort((a, b) => a.length - b.length);
  return { name, type, file, inputs, probes, correct: { binary: new Map(), json: new Map() } };
});

function answerOf(testee, bytes) {
  try {
    return testee(bytes).toString("latin1");
  } catch {
    return null;
  }
}

/** Whether the bug changes the codec's answer to these bytes. */
function shows(bug, { type, correct }, output, bytes) {
  const known = correct[output];
  if (!known.has(bytes)) known.set(bytes, answerOf(testeeOf(type, output), bytes));
  return answerOf(testeeOf(type, output, bug), bytes) !== known.get(bytes);
}

/** The correct codec passes every vector, so only those with another answer need verifying. */
async function isCaught(bug, schema) {
  const { type, file, inputs } = schema;
  for (const output of OUTPUTS) {
    for (const [index, vector] of file.vectors.entries()) {
      if (!shows(bug, schema, output, inputs[index])) continue;
      const [{ ok }] = await verifyAgainst({ ...file, vectors: [vector] }, testeeOf(type, output, bug), {
        type,
        output,
      });
      if (!ok) return true;
    }
  }
  return false;
}

function witnessOf(bug, schema) {
  return schema.probes.find((bytes) => OUTPUTS.some((output) => shows(bug, schema, output, bytes)));
}

describe.each(OUTPUTS)("the correct codec, in %s,", (output) => {
  test.each(SCHEMAS)("passes every vector of $name", async ({ type, file }) => {
    const results = await verifyAgainst(file, testeeOf(type, output), { type, output });
    expect(results.filter(({ ok }) => !ok)).toEqual([]);
  });
});

test.each(Object.entries(BUGS))("catches %s: %s", async (bug) => {
  const missed = [];
  let isObservable = false;
  for (const schema of SCHEMAS) {
    const caught = await isCaught(bug, schema);
    const witness = caught ? undefined : witnessOf(bug, schema);
    if (witness) missed.push(`${schema.name} (${witness.toString("hex", 0, 40)})`);
    isObservable ||= caught || witness !== undefined;
  }
  expect(isObservable, "no input shows this bug").toBe(true);
  expect(missed, `missed, though these bytes show it: ${missed.join(", ")}`).toEqual([]);
});
