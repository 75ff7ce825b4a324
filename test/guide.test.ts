// The guide's examples run with all the others. This ties the bytes that it shows to what they print.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const steps = readFileSync("docs/wire-format.md", "utf8").split(/^## /m).slice(1);

test("the guide has its steps, in order", () => {
  expect(steps.map((step) => Number.parseInt(step, 10))).toEqual(Array.from({ length: 13 }, (_, index) => index + 1));
});

test.each(steps.map((step) => [step.split("\n")[0], step]))(
  "%s shows the bytes that its code prints, and names its source",
  (_, step) => {
    const blocks = [...step.matchAll(/^```hex\n(.*?)^```/gms)];
    const shown = blocks[0][1]
      .trimEnd()
      .split("\n")
      .map((line) => /^ *((?:[\da-f]{2}(?: |$))+)/.exec(line)[1].replaceAll(" ", ""))
      .join("");
    expect(blocks).toHaveLength(1);
    expect([...step.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, printed]) => printed)).toContain(shown);
    expect(step).toMatch(/^Source: .*\]\(\.\.\/src\//m);
  },
);
