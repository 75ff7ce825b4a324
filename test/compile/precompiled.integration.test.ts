// Generated code in a user's project, on the built package.
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { bundle, PRECOMPILED_EXPORTS } from "../../bench/bundles.js";
import { AWKWARD } from "../generate/awkward.ts";
import { below, project } from "../generate/project.ts";
import { CONFORMANCE_PROTOS } from "../helpers/conformance.js";
import { own } from "../helpers/protos.ts";

const { generate, write, tsc, node, folder } = project({
  ...below("awkward", AWKWARD),
  ...below("corners", own),
  "names.proto": `syntax = "proto3"; enum value { X = 0; } message Empty {}
    ${["seek", "Reading", "Precompiled", "Bytes", "Object", "Map", "encodeEmpty"].map((name) => `message ${name} { map<bool, value> size = 1; }`).join("\n")}
    message Flags { ${Array.from({ length: 2000 }, (_, index) => `bool f${index} = ${index + 1};`).join(" ")} }`,
});
write({ "payment.ts": generate("--compiled", resolve("bench/codec/payment.proto")).stdout });

/** In kB, minified and gzipped. */
const CEILINGS = { "both functions": 7.5, "decode only": 5.1, "encode only": 4.2, "as a codec": 9.1 };

test.each(Object.entries(PRECOMPILED_EXPORTS))("the payment, %s, stays under its ceiling", (name, names) => {
  const ceiling = CEILINGS[name];
  const { size } = bundle(`export { ${names} } from "./payment.ts";`, [], folder);
  expect(Number((size / 1000).toFixed(1))).toBeLessThanOrEqual(ceiling);
});

test("no kind of field bundles the table engine, and nor does encodeInto", () => {
  generate("--compiled", "--out", "gen", "awkward");
  write({ "corners.ts": generate("--compiled", "corners").stdout });
  const functionsIn = (contents) => {
    const options = { bundle: true, format: "esm", write: false, logLevel: "error" };
    const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: folder } }).outputFiles;
    const names = ["makePlan", "readMessage", "writeMessage", "readScalar", "writeScalar", "likelyCause"];
    return names.filter((name) => new RegExp(`^function ${name}\\d*\\(`, "m").test(text));
  };
  expect(functionsIn('export { message } from "barewire";')).toHaveLength(6);
  const modules = ["./gen/base.ts", "./gen/extra.ts", "./corners.ts"];
  const all = modules.map((path, index) => `export * as module${index} from "${path}";`).join("\n");
  expect(functionsIn(`${all} export { encodeInto } from "barewire";`)).toEqual([]);
});

test("the conformance suite's and the released schemas pass the strictest checks", () => {
  const trees = {
    conformance: CONFORMANCE_PROTOS,
    released: resolve("test/released/44baeaf/protos"),
    stored: resolve("test/released/aca6de6/stored"),
    names: "names.proto",
  };
  for (const [name, path] of Object.entries(trees)) {
    expect(generate("--compiled", "--out", join("strict", name), path)).toMatchObject({ status: 0, stderr: "" });
  }
  write({ "tsconfig.json": '{ "include": ["strict"] }' });
  const strictest = `--declaration --isolatedDeclarations --noUncheckedIndexedAccess --noUnusedParameters
    --noImplicitReturns --noFallthroughCasesInSwitch --noPropertyAccessFromIndexSignature --erasableSyntaxOnly`;
  tsc("--project", ".", "--noEmit", ...strictest.split(/\s+/));
}, 240_000);

test("a process that has run a compiled type of up to 220 fields exits", () => {
  write({
    "wide.js": `import { field, message } from "barewire"; import { compile } from "barewire/compile";
      // The optimiser works on another thread, and the process waits for it.
      for (const count of [32, 64, 150, 220]) {
        const keys = Array.from({ length: count }, (_, index) => "f" + index);
        const Wide = compile(message("Wide", Object.fromEntries(keys.map((key, index) => [key, field(index + 1, "int32")]))));
        const value = Object.fromEntries(keys.map((key) => [key, 1]));
        for (let round = 0; round < 10_000; round++) Wide.decode(Wide.encode(value));
      }`,
    "run.js": `import { execFileSync } from "node:child_process";
      execFileSync(process.execPath, ["wide.js"], { timeout: 30_000, killSignal: "SIGKILL" });`,
  });
  expect(node("run.js")).toMatchObject({ status: 0, stderr: "" });
});
