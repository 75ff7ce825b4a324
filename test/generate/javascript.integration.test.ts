import { rmSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { AWKWARD } from "./awkward.ts";
import { below, ENGINES, project, SAME } from "./project.ts";

const FILES = below("protos", AWKWARD);

describe.each(ENGINES)("--target js, with $engine,", ({ flags }) => {
  test("writes modules that run on Node, and declarations that check a TypeScript application", () => {
    const { generate, write, read, node, tsc } = project(FILES);
    expect(generate(...flags, "--out", "gen", "--target", "js", "protos")).toMatchObject({ status: 0, stderr: "" });
    write({
      "app.ts": `import type { GrpcClient } from "barewire/grpc"; import { Tags } from "./gen/extra.js";
        import { Level, Note, type NoteInit, Notes, Open } from "./gen/base.js"; ${SAME}
        const init: NoteInit = { at: { seconds: "7" }, level: "BELOW" };
        const note: Note = Note.decode(Note.encode(init));
        console.log(note.at?.seconds, note.level, Level.values.new, Tags.Get.request === Open);
        export async function neverRun(client: GrpcClient) {
          same<typeof Level.values.BELOW, -1>(true);
          const { seconds } = await client.unary(Notes.Add, init);
          same<typeof seconds, bigint>(true);
          // @ts-expect-error
          client.unary(Tags.Get, {});
          // @ts-expect-error
          Note.encode({ level: "HIGH" });
        }`,
    });
    tsc("app.ts");
    expect(node("app.js").stdout).toBe("7n -1 3 true\n");
    for (const doc of [
      "How urgent.",
      "Can wait.",
      "What is sent.",
      "When it was written.",
      "Keeps notes.",
      "Adds one.",
    ]) {
      expect(read("gen/base.d.ts")).toContain(`/** ${doc} */`);
      expect(read("gen/base.js")).not.toContain(doc);
    }
    expect(read("gen/base.js")).toContain('\n// @ts-self-types="./base.d.ts"\n');
  }, 240_000);

  test("prints a single module that exports the values of the TypeScript one", () => {
    const { generate, write, node } = project(FILES);
    write({
      "single.js": generate(...flags, "--target", "js", "protos").stdout,
      "stripped.js": transformSync(generate(...flags, "protos").stdout, { loader: "ts" }).code,
      "keys.js": "console.log(Object.keys(await import(process.argv[2])).join());",
    });
    const { stdout } = node("keys.js", "./single.js");
    expect(stdout).toContain("app_extra_Tags");
    expect(stdout).toBe(node("keys.js", "./stripped.js").stdout);
  });
});

test("imports end in .js or in nothing, in both files", () => {
  const { generate, read } = project(FILES);
  const withExtension = (extension) =>
    generate("--out", "gen", "--target", "js", "--import-extension", extension, "protos");
  expect(withExtension("ts")).toMatchObject({ status: 2, stderr: expect.stringContaining("must be js or none") });
  withExtension("none");
  for (const name of ["extra.js", "extra.d.ts"]) expect(read(`gen/${name}`)).toContain('from "./base";');
});

test("--check covers both files, and names what is left of a deleted file or of the other target", () => {
  const { generate, write, read, folder } = project({ "protos/a.proto": "message A {}", "protos/b.proto": "" });
  const run = (target, ...args) => generate("--out", "gen", "--target", target, ...args, "protos");
  const problems = (target) => run(target, "--check").stderr.match(/^gen\/.*/gm) ?? [];
  const remove = (...paths) => {
    for (const path of paths) rmSync(join(folder, path));
  };
  run("js");
  expect(run("js", "--check")).toMatchObject({ status: 0, stderr: "" });
  write({ "gen/a.d.ts": "" });
  remove("gen/a.js", "protos/b.proto");
  expect(problems("js").sort()).toEqual([
    "gen/a.d.ts is stale",
    "gen/a.js is missing",
    "gen/b.d.ts was generated from b.proto, which is gone or no longer used: delete it",
    "gen/b.js was generated from b.proto, which is gone or no longer used: delete it",
  ]);

  remove("gen/b.js", "gen/b.d.ts");
  run("js");
  expect(run("ts")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/a\.js was .* another.*\n.*a\.d\.ts was/),
  });
  expect(problems("js")).toEqual(["gen/a.ts was generated for another --target: delete it"]);

  // What tsc writes beside a TypeScript module keeps its header, and is not left over.
  write({ "gen/a.js": read("gen/a.ts"), "gen/a.d.ts": read("gen/a.ts") });
  expect(run("ts", "--check")).toMatchObject({ status: 0, stderr: "" });
});
