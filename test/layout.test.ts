import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

/** A folder imports only from those before it. */
const FOLDERS = "bytes wire codec messages envelope intents schema inspect grpc server node cli".split(" ");

const root = new URL("../src/", import.meta.url);
const files = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));

/** The root's index.ts is the codec's entry point. */
function layerOf(file: string): number {
  return FOLDERS.indexOf(file === "index.ts" ? "codec" : file.split("/")[0]);
}

function mayImport(file: string, target: string, dynamic: boolean): boolean {
  if (target.startsWith("node:")) return /^(node|cli)\//.test(file);
  if (!target.startsWith(".")) return target === "tweetnacl" && dynamic;
  const layer = layerOf(posix.join(posix.dirname(file), target));
  return layer >= 0 && layer <= layerOf(file);
}

function faultsOf(file: string, text: string): string[] {
  const faults = layerOf(file) < 0 ? ["is in no known folder"] : [];
  const checkImport = (target: ts.Node, dynamic: boolean): void => {
    if (!ts.isStringLiteral(target)) faults.push("imports a computed name");
    else if (!mayImport(file, target.text, dynamic)) faults.push(`imports ${target.text}`);
  };
  const visit = (node: ts.Node): void => {
    if ((ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && node.moduleSpecifier) {
      checkImport(node.moduleSpecifier, false);
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      checkImport(node.arguments[0], true);
    } else if (ts.isIdentifier(node) && ["eval", "Function", "require"].includes(node.text)) {
      faults.push(`uses ${node.text}`);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return faults;
}

test("every source file keeps to the layout", () => {
  expect(files).toContain("wire/writer.ts");
  const faults = files.flatMap((file) =>
    faultsOf(file, readFileSync(new URL(file, root), "utf8")).map((fault) => `${file} ${fault}`),
  );
  expect(faults).toEqual([]);
});

test.each([
  ["wire/a.ts", 'export * from "../codec/plan.ts"', "imports ../codec/plan.ts"],
  ["server/a.ts", 'import "node:http"', "imports node:http"],
  ["intents/a.ts", 'import nacl from "tweetnacl"', "imports tweetnacl"],
  ["cli/a.ts", 'await import("pbf")', "imports pbf"],
  ["codec/a.ts", 'new Function("")', "uses Function"],
  ["codec/a.ts", 'globalThis.eval("")', "uses eval"],
  ["utils/a.ts", "", "is in no known folder"],
])("the check catches %s with %j", (file, text, fault) => {
  expect(faultsOf(file, text)).toEqual([fault]);
});
