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

const syntaxTrees = new Map();

/** Several checks read each file, and parsing is most of their time. */
function parse(file, text) {
  if (!syntaxTrees.has(text)) syntaxTrees.set(text, ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return syntaxTrees.get(text);
}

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
  visit(parse(file, text));
  return { imports, forbidden };
}

function mayImport(file, { target, path, isTypeOnly, isDynamic }) {
  const folder = folderOf(file);
  if (target.startsWith("node:")) return isTypeOnly || folder === "node" || folder === "cli";
  if (!path) return target === "tweetnacl" && (isDynamic || isTypeOnly);
  // The Code client can be given a gRPC transport, and must not bundle one.
  if (folder === "intents" && folderOf(path) === "grpc") return isTypeOnly;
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

/** The folders of src/ that each folder of web/ may import, with whatever those may. */
const WEB = { shared: ["inspect"], playground: ["inspect", "intents"], grpc: ["inspect", "grpc"] };
/** These run in Node when the package is built, and are no part of a page. */
const BUILD_SCRIPT = /\/build(-page)?\.ts$/;

/** The text of each file of web/, by its path from the repository's root. */
const webTexts = Object.fromEntries(
  readdirSync(new URL("../web/", root), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [`web/${file.replaceAll("\\", "/")}`, read(`../web/${file}`)]),
);

function pageMayImport(page, path = "") {
  const [top, folder] = path.split("/");
  if (top === "web") return (folder === page || folder === "shared") && !BUILD_SCRIPT.test(path);
  // The gRPC page shares some code with the command that serves it.
  if (top === "src" && folder === "cli") return page === "grpc";
  if (top === "src") return WEB[page].some((allowed) => reaches(allowed, folder));
  return page === "playground" && ["docs/wire-format.md", "test/vectors/documented.json"].includes(path);
}

function webFaultsOf(file, text) {
  const page = file.split("/")[1];
  if (!(page in WEB)) return ["is in no known folder"];
  const { imports, forbidden } = scan(file, text);
  return [
    ...imports.filter(({ path }) => !pageMayImport(page, path)).map(({ target }) => `imports ${target}`),
    ...forbidden.map((name) => `uses ${name}`),
  ];
}

/** The `node:` modules and the ways to run text as code in all that the scripts import, directly or not. */
function browserFaultsOf(...scripts) {
  const reached = new Set(scripts);
  const faults = [];
  for (const file of reached) {
    const { imports, forbidden } = scan(file, read(`../${file}`));
    faults.push(...forbidden.map((name) => `${file} uses ${name}`));
    for (const { target, path } of imports.filter(({ isTypeOnly }) => !isTypeOnly)) {
      if (target.startsWith("node:")) faults.push(`${file} imports ${target}`);
      if (path?.endsWith(".ts")) reached.add(path);
    }
  }
  return faults;
}

test("every file of the web pages keeps to the layout", () => {
  const pageFiles = Object.keys(webTexts).filter((file) => !BUILD_SCRIPT.test(file));
  expect(pageFiles).toContain("web/shared/dom.ts");
  expect(pageFiles.flatMap((file) => webFaultsOf(file, webTexts[file]).map((fault) => `${file} ${fault}`))).toEqual([]);
  expect(cyclesOf(webTexts)).toEqual([]);
});

test("neither page leads to a node: module or to eval", () => {
  expect(browserFaultsOf("web/playground/main.ts", "web/grpc/main.ts")).toEqual([]);
});

test("the check follows imports to a node: module and to eval", () => {
  expect(browserFaultsOf("web/grpc/build.ts")).toContain("web/shared/build-page.ts imports node:fs");
  expect(browserFaultsOf("src/compile/compile.ts")).toContain("src/compile/compile.ts uses Function");
});

test.each([
  ["web/grpc/a.ts", 'import "../playground/page/model.ts"', "imports ../playground/page/model.ts"],
  ["web/playground/a.ts", 'import type { A } from "../grpc/form/model.ts"', "imports ../grpc/form/model.ts"],
  ["web/shared/a.ts", 'import "../grpc/main.ts"', "imports ../grpc/main.ts"],
  ["web/grpc/a.ts", 'import "../shared/build-page.ts"', "imports ../shared/build-page.ts"],
  ["web/grpc/a.ts", 'import "../../src/messages/a.ts"', "imports ../../src/messages/a.ts"],
  ["web/playground/a.ts", 'import "../../src/cli/a.ts"', "imports ../../src/cli/a.ts"],
  ["web/playground/a.ts", 'import "node:fs"', "imports node:fs"],
  ["web/playground/a.ts", 'eval("")', "uses eval"],
  ["web/other/a.ts", "", "is in no known folder"],
])("the check of the web pages catches %s with %j", (file, text, fault) => {
  expect(webFaultsOf(file, text)).toEqual([fault]);
});

/** The lines on which the body of an `if`, an `else` or a loop starts by itself, with no braces. */
function bareBodiesOf(file, text) {
  const source = parse(file, text);
  const lines = [];
  const visit = (node) => {
    const bodies = ts.isIfStatement(node) ? [node.thenStatement, node.elseStatement] : [];
    if (ts.isIterationStatement(node, false)) bodies.push(node.statement);
    for (const body of bodies.filter((body) => body && !ts.isBlock(body))) {
      const start = body.getStart(source);
      if (text.slice(body.pos, start).includes("\n")) lines.push(source.getLineAndCharacterOfPosition(start).line + 1);
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return lines;
}

test("a body on a line of its own has braces", () => {
  const texts = [...files.map((file) => [file, read(file)]), ...Object.entries(webTexts)];
  expect(texts.flatMap(([file, text]) => bareBodiesOf(file, text).map((line) => `${file}:${line}`))).toEqual([]);
});

test.each([
  ["if (a)\n  b();", [2]],
  ["if (a) b();\nelse\n  c();", [3]],
  ["for (const a of b)\n  while (a)\n    c();", [2, 3]],
  ["do\n  a();\nwhile (b);", [2]],
  ["if (a) b();\nelse if (c) {\n  d();\n}", []],
])("the check of braces finds in %j the lines %j", (text, lines) => {
  expect(bareBodiesOf("wire/a.ts", text)).toEqual(lines);
});
