import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { inOrder } from "../../src/support/order.ts";

/** What each folder may import. It may also import whatever those may. */
const GENERAL = {
  support: [],
  bytes: ["support"],
  wire: ["bytes"],
  codec: ["wire"],
  compile: ["codec"],
  wkt: ["codec"],
  syntax: ["bytes"],
  formats: ["wkt", "syntax"],
  schema: ["formats"],
  inspect: ["schema"],
  grpc: ["schema"],
  node: ["grpc"],
};
const CODE = {
  messages: ["wkt"],
  envelope: ["messages"],
  intents: ["envelope"],
  proxy: ["intents", "grpc"],
  sandbox: ["proxy"],
};
/** Only these two join the general folders and Code's. */
const JOINING = { entries: ["compile", "inspect", "node", "sandbox"], cli: ["entries"] };
const MAY_IMPORT = { ...GENERAL, ...CODE, ...JOINING };

const root = new URL("../../src/", import.meta.url);
const files = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));

const read = (file) => readFileSync(new URL(file, root), "utf8");
const folderOf = (file) => file.split("/")[0];
const reaches = (from, to) => from === to || MAY_IMPORT[from].some((next) => reaches(next, to));

/** A file's imports, and the names in it that could run text as code. */
function scan(file, text) {
  const imports = [];
  const forbidden = [];
  const add = (name, facts) => {
    const target = ts.isStringLiteral(name) ? name.text : "a computed name";
    imports.push({ target, path: target[0] === "." ? posix.join(posix.dirname(file), target) : undefined, ...facts });
  };
  const visit = (node) => {
    if ((ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && node.moduleSpecifier) {
      add(node.moduleSpecifier, { isTypeOnly: node.importClause?.isTypeOnly ?? node.isTypeOnly });
    } else if (ts.isImportTypeNode(node)) {
      add(node.argument.literal, { isTypeOnly: true });
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      add(node.arguments[0], { isDynamic: true });
    } else if (ts.isIdentifier(node) && ["eval", "Function", "require"].includes(node.text)) {
      forbidden.push(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return { imports, forbidden };
}

function mayImport(file, { target, path, isTypeOnly, isDynamic }) {
  const folder = folderOf(file);
  if (target.startsWith("node:")) return isTypeOnly || folder === "node" || folder === "cli";
  if (!path) return target === "tweetnacl" && (isDynamic || isTypeOnly);
  // The Code client can be given a gRPC transport, and must not bundle one.
  if (folder === "intents" && folderOf(path) === "grpc") return isTypeOnly || path === "grpc/error.ts";
  // The table is for the two engines, and for the formats, which loop over values as they do. All others go through codec/reflect.ts.
  if (path === "codec/plan.ts") return ["codec", "compile", "formats"].includes(folder);
  return reaches(folder, folderOf(path));
}

function faultsOf(file, text) {
  if (!(folderOf(file) in MAY_IMPORT)) return ["is in no known folder"];
  const { imports, forbidden } = scan(file, text);
  return [
    ...imports.filter((found) => !mayImport(file, found)).map(({ target }) => `imports ${target}`),
    ...forbidden.filter((name) => name !== "Function" || file !== "compile/compile.ts").map((name) => `uses ${name}`),
  ];
}

function cyclesOf(texts) {
  const cycles = [];
  const needsOf = (file) => scan(file, texts[file]).imports.flatMap(({ path }) => (path in texts ? [path] : []));
  inOrder(Object.keys(texts), needsOf, (chain, need) =>
    cycles.push([...chain.slice(chain.indexOf(need)), need].join(" > ")),
  );
  return cycles;
}

test("every source file keeps to the layout", () => {
  expect(files).toContain("wire/writer.ts");
  expect(files.flatMap((file) => faultsOf(file, read(file)).map((fault) => `${file} ${fault}`))).toEqual([]);
});

test("no general folder may reach one of Code's", () => {
  const reached = Object.keys(CODE).filter((to) => Object.keys(GENERAL).some((from) => reaches(from, to)));
  expect(reached).toEqual([]);
});

test("no import leads back to its own file, not even one of types", () => {
  expect(cyclesOf(Object.fromEntries(files.map((file) => [file, read(file)])))).toEqual([]);
});

test("the check catches a cycle of types", () => {
  const texts = { "wire/a.ts": 'import type { B } from "./b.ts"', "wire/b.ts": 'type A = import("./a.ts").A' };
  expect(cyclesOf(texts)).toEqual(["wire/a.ts > wire/b.ts > wire/a.ts"]);
});

test.each([
  ["wire/a.ts", 'export * from "../codec/types.ts"', "imports ../codec/types.ts"],
  ["inspect/a.ts", 'import type { A } from "../messages/a.ts"', "imports ../messages/a.ts"],
  ["inspect/a.ts", 'import { planOf } from "../codec/plan.ts"', "imports ../codec/plan.ts"],
  ["intents/a.ts", 'import { call } from "../grpc/client.ts"', "imports ../grpc/client.ts"],
  ["proxy/a.ts", 'import "node:http"', "imports node:http"],
  ["intents/a.ts", 'import nacl from "tweetnacl"', "imports tweetnacl"],
  ["cli/a.ts", 'await import("pbf")', "imports pbf"],
  ["codec/a.ts", 'new Function("")', "uses Function"],
  ["codec/a.ts", 'globalThis.eval("")', "uses eval"],
  ["utils/a.ts", "", "is in no known folder"],
])("the check catches %s with %j", (file, text, fault) => {
  expect(faultsOf(file, text)).toEqual([fault]);
});
