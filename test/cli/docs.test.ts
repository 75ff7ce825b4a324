import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shell, startSandbox } from "./run.ts";

const url = await startSandbox();
const sections = readFileSync("docs/cli.md", "utf8")
  .split(/^## /m)
  .map((text) => ({
    title: text.split("\n")[0],
    lines: [...text.matchAll(/^```console\n(.*?)\n```/gms)].flatMap(([, block]) => block.split("\n")),
  }))
  .filter(({ lines }) => lines.length > 0);

test.each(sections)("$title prints what the page says", ({ lines }) => {
  const commands = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
  const output = lines.filter((line) => !line.startsWith("$ "));
  const result = shell(["set -e", ...commands].join("\n"), { env: { URL: url } });
  expect(result, result.stderr).toMatchObject({ status: 0, stdout: `${output.join("\n")}\n` });
});

test("the walk-through shows the bytes of Code's documentation", () => {
  const { vectors } = JSON.parse(readFileSync("test/vectors/documented.json", "utf8"));
  const documented = vectors.filter(({ name }) => name.startsWith("get status")).map(({ hex }) => hex);
  expect(documented).toHaveLength(3);
  expect(sections.at(-1)?.lines).toEqual(expect.arrayContaining(documented));
});
