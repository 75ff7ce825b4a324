import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shellAsync, startSandbox } from "../helpers/cli.ts";
import { startEchoServer } from "../helpers/echo-server.ts";

const env = { URL: await startSandbox(), ...(await startEchoServer()) };
const sections = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .flatMap((page) => readFileSync(`docs/${page}`, "utf8").split(/^## /m))
  .map((text) => ({
    title: text.split("\n")[0],
    lines: [...text.matchAll(/^```console\n(.*?)\n```/gms)].flatMap(([, block]) => block.split("\n")),
  }))
  .filter(({ lines }) => lines.length > 0);

test.each(sections)("$title prints what the page says", async ({ lines }) => {
  const commands = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
  const output = lines.filter((line) => !line.startsWith("$ "));
  const result = await shellAsync(["set -e", ...commands].join("\n"), env);
  expect(result, result.stderr).toMatchObject({ status: 0, stdout: `${output.join("\n")}\n` });
});

test("the walk-through shows the bytes of Code's documentation", () => {
  const { vectors } = JSON.parse(readFileSync("test/vectors/documented.json", "utf8"));
  const documented = vectors.filter(({ name }) => name.startsWith("get status")).map(({ hex }) => hex);
  expect(documented).toHaveLength(3);
  expect(sections.find(({ title }) => title.startsWith("Walk-through"))?.lines).toEqual(
    expect.arrayContaining(documented),
  );
});
