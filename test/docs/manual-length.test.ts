import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const COURSE_AND_INDEX = ["wire-format.md", "api.md"];

function countWordsOutsideCode(page) {
  const prose = readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
  return prose.split(/\s+/).filter((word) => /[\p{L}\p{N}_]/u.test(word)).length;
}

test("the manual has at most 28,000 words, without the course and the API index", () => {
  const names = readdirSync("docs").filter((name) => name.endsWith(".md") && !COURSE_AND_INDEX.includes(name));
  const pages = ["README.md", ...names.map((name) => `docs/${name}`)];
  expect(pages.reduce((sum, page) => sum + countWordsOutsideCode(page), 0)).toBeLessThanOrEqual(28_000);
});
