import { join, resolve } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { rollup } from "rollup";
import { beforeAll, describe, expect, test } from "vitest";
import { own } from "../helpers/protos.ts";
import { AWKWARD } from "./awkward.ts";
import { below, ENGINES, project } from "./project.ts";

/** Each returns a bundle with no comments. The user's project does not claim to be free of side effects. */
const BUNDLERS = {
  esbuild(input) {
    const options = { bundle: true, minify: true, format: "esm", write: false, logLevel: "error" };
    return buildSync({ ...options, entryPoints: [input] }).outputFiles[0].text;
  },
  async Rollup(input) {
    const plugin = {
      name: "barewire-and-typescript",
      resolveId(id, importer = "") {
        // This is what Rollup's resolver makes of the package's `exports` and `sideEffects`.
        if (/^barewire($|\/)/.test(id))
          return { id: resolve(`dist/${id.split("/")[1] ?? "index"}.js`), moduleSideEffects: false };
        return importer.startsWith(resolve("dist")) ? { id: resolve("dist", id), moduleSideEffects: false } : null;
      },
      transform: (code, id) => (id.endsWith(".ts") ? transformSync(code, { loader: "ts" }).code : null),
    };
    const { output } = await (await rollup({ input, plugins: [plugin], logLevel: "silent" })).generate({});
    return transformSync(output[0].code, { minifyWhitespace: true }).code;
  },
};

const CASES = Object.keys(BUNDLERS).flatMap((bundler) => [
  { bundler, form: "a TypeScript tree", base: "./ts/base.ts", extra: "./ts/extra.ts" },
  { bundler, form: "a JavaScript tree", base: "./js/base.js", extra: "./js/extra.js" },
  { bundler, form: "a single module", base: "./single.ts", extra: "./single.ts" },
]);

function namesIn(code) {
  return [...new Set(code.match(/(?<=")(app|google\.protobuf)\.[\w.]+(?=")/g))].sort();
}

describe.each(ENGINES)("with $engine", ({ flags }) => {
  const { generate, write, node, folder } = project({ ...below("protos", AWKWARD), ...below("corners", own) });
  beforeAll(() => {
    generate(...flags, "--out", "ts", "--import-extension", "ts", "protos");
    generate(...flags, "--out", "js", "--target", "js", "protos");
    write({ "single.ts": generate(...flags, "protos").stdout, "corners.ts": generate(...flags, "corners").stdout });
  });
  const bundle = (bundler, program) => {
    write({ "main.js": program });
    return BUNDLERS[bundler](join(folder, "main.js"));
  };

  describe.each(CASES)("$bundler keeps, of $form,", ({ bundler, base, extra }) => {
    const isSingle = base === extra;

    test("only what one type reaches", async () => {
      const code = await bundle(
        bundler,
        `import { ${isSingle ? "app_Note as " : ""}Note } from "${base}";
        console.log(Note.encode({ at: { seconds: 7 }, level: "new" }).join());`,
      );
      expect(namesIn(code)).toEqual(["app.Level", "app.Note", "google.protobuf.Timestamp"]);
      write({ "bundle.js": code });
      expect(node("bundle.js").stdout).toBe("10,2,8,7,16,3\n");
    });

    test("only what a service in a cycle reaches", async () => {
      const code = await bundle(
        bundler,
        `import { ${isSingle ? "app_extra_Tags as " : ""}Tags } from "${extra}";
        console.log(Tags.Get.service, Tags.Get.request.encode({ "[app.extra.tag]": { level: "new" } }).join());`,
      );
      expect(namesIn(code)).toEqual(["app.Level", "app.Open", "app.extra.Tag", "app.extra.Tags"]);
      write({ "bundle.js": code });
      expect(node("bundle.js").stdout).toBe("app.extra.Tags 162,6,2,8,3\n");
    });

    test("nothing if nothing is used", async () => {
      expect((await bundle(bundler, `import "${base}"; import "${extra}";`)).trim()).toBe("");
    });
  });

  test.each(Object.keys(BUNDLERS))("%s drops every one of our corner cases", async (bundler) => {
    expect((await bundle(bundler, 'import "./corners.ts";')).trim()).toBe("");
  });
});
