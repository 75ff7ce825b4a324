// A program pays only for the helpers and the well-known types that it uses. These bundle the built package.
import * as wkt from "barewire/wkt";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { LARGER_PROGRAMS, PROGRAMS } from "../../bench/bundles.js";

const HELPERS = {
  barewire: ["create", "clone", "equals", "merge", "enumName", "encodeInto", "getOrDefault"],
  "barewire/wkt": ["toDate", "fromDate", "toMillis", "fromMillis", "toStruct", "fromStruct"],
  "barewire/schema": ["toJsonValue", "fromJsonValue"],
  "barewire/node": ["loadProto"],
};
const CALLS = { getOrDefault: ["create"], toDate: ["clone"], toMillis: ["clone"], fromStruct: ["clone"] };

/** Not minified, so that functions keep their names. */
function bundleOf(contents) {
  const options = { bundle: true, format: "esm", platform: "node", write: false, external: ["tweetnacl"] };
  return buildSync({ ...options, logLevel: "error", stdin: { contents, resolveDir: "." } }).outputFiles[0].text;
}

function helpersIn(program) {
  const text = bundleOf(program);
  const names = Object.values(HELPERS).flat();
  return names.filter((name) => new RegExp(`^(async )?function ${name}\\d*\\(`, "m").test(text)).sort();
}

test.each([
  ...Object.entries({ ...PROGRAMS, ...LARGER_PROGRAMS }).filter(([, program]) => !program.includes("export *")),
  ["the parser and the formats", 'export { parseProto, toJson, fromJson, toText, fromText } from "barewire/schema";'],
  ["a transport and a server", 'export { http2Transport, serve } from "barewire/node";'],
  ["the types that have conversions", 'export { Timestamp, Duration, Struct } from "barewire/wkt";'],
])("no helper is bundled for: %s", (_, program) => {
  expect(helpersIn(program)).toEqual([]);
});

test.each(Object.entries(HELPERS).flatMap(([path, names]) => names.map((name) => [name, path])))(
  "%s brings only the helpers that it calls",
  (name, path) => {
    expect(helpersIn(`export { ${name} } from "${path}";`)).toEqual([name, ...(CALLS[name] ?? [])].sort());
  },
);

test("a transport does not bring the parser that loadProto needs", () => {
  expect(bundleOf('export { loadProto } from "barewire/node";')).toContain("function parseFile(");
  expect(bundleOf('export { http2Transport } from "barewire/node";')).not.toContain("function parseFile(");
});

const TYPES = Object.entries(wkt).flatMap(([name, value]) => (typeof value === "object" ? name : []));
const JSON_TYPES = ["ListValue", "NullValue", "Struct", "Value"];

test.each(TYPES)("%s brings only the well-known types that it holds", (name) => {
  const text = bundleOf(`export { ${name} } from "barewire/wkt";`);
  const found = TYPES.filter((type) => new RegExp(`\\("(google\\.protobuf\\.)?${type}"`).test(text));
  const holdsOthers = JSON_TYPES.includes(name) && name !== "NullValue";
  expect(found.sort()).toEqual(holdsOthers ? JSON_TYPES : [name]);
});
