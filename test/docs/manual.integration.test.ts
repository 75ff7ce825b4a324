// The examples run in a project that has installed the built package, so they can use only what it ships.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { startEchoServer } from "../helpers/echo-server.ts";
import { installedProject } from "../helpers/temporary.js";

// A reader who moves from protobuf-es has it installed.
const project = installedProject(["@bufbuild/protobuf"]);
const env = { ...process.env, ...(await startEchoServer()) };
const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: project, env });
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(([, source], index) => ({
    page,
    index,
    source,
  })),
);

describe.each(examples)("$page", ({ index, source }) => {
  test(`example ${index + 1} runs, and prints what its comments say`, async () => {
    const promised = [...source.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`).join("");
    expect(await node("--input-type=module", "--eval", source)).toEqual({ stdout: promised, stderr: "" });
  });
});

test("the README lists every page", () => {
  for (const page of pages.slice(1)) expect(readFileSync("README.md", "utf8")).toContain(`](${page})`);
});

const withoutCode = (page) => readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const anchorsIn = (page) => [...withoutCode(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchorOf(heading));

test.each([...pages, "CONTRIBUTING.md", "SECURITY.md"])(
  "the links in %s lead to files and headings that the package ships",
  (page) => {
    const links = [...withoutCode(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      const isShipped = ["README.md", ...manifest.files].includes(target.split("/")[0]);
      return !isShipped || !existsSync(target) || (anchor !== undefined && !anchorsIn(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);

test("npm start runs a payment from its bytes to its status", async () => {
  const { stdout } = await node("node_modules/barewire/examples/payment.js");
  expect(stdout).toMatch(/0a362a34.*Before.*intentSubmitted: false.*After.*intentSubmitted: true/s);
});

test("require gives one error class to all entry points", async () => {
  const source = `try { require("barewire/messages").IntentId.encode({}) }
    catch (error) { console.log(error instanceof require("barewire").WireError, error.name) }`;
  expect((await node("--input-type=commonjs", "--eval", source)).stdout).toBe("true WireError\n");
});
