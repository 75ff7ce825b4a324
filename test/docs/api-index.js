// Makes docs/api.md from the source's doc comments. `npm run docs:api` runs this file, which writes the page.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

export const PAGE = "docs/api.md";

const INTRODUCTION = `# API index

Every export of every import path, with the first sentence of its doc comment. Your editor shows the rest of the comment
and the signature. [The manual](../README.md#manual) has the examples.

<!-- Written by \`npm run docs:api\`. To change a line, change the doc comment and run that again. -->
`;

/** A name may be both a value and a type. The first of these that fits is its kind. */
const KINDS = [
  [ts.SymbolFlags.Class, "class"],
  [ts.SymbolFlags.Function, "function"],
  [ts.SymbolFlags.Value, "constant"],
  [ts.SymbolFlags.Type, "type"],
];

/** From each import path of package.json, such as "barewire/wkt", to its source file. */
function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync("package.json", "utf8"));
  // The runtime is for generated code only.
  const paths = Object.keys(exports).filter((path) => !path.endsWith(".json") && path !== "./runtime");
  return Object.fromEntries(paths.map((path) => [name + path.slice(1), `src/entries/${path.slice(2) || "index"}.ts`]));
}

/** A full stop inside backticks ends no sentence. */
function firstSentence(comment) {
  const text = comment.split("\n\n")[0].replace(/\s+/g, " ").trim();
  return /^(?:`[^`]*`|[^`])*?\.(?= )/.exec(text)?.[0] ?? text;
}

/** The comment on a name's value says more than the one on its type, so it comes first. */
function summaryOf({ declarations, valueDeclaration }) {
  const comments = [valueDeclaration, ...declarations]
    .filter(Boolean)
    .map((node) => ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.comment);
  return firstSentence(ts.getTextOfJSDocComment(comments.find(Boolean)) ?? "");
}

/** Thlines, and names them, if any exports have no doc comment. */
export function makeIndex(files = entryPoints()) {
  // Only names and comments are read, so no library's declarations are needed.
  const options = { module: ts.ModuleKind.Preserve, noLib: true, types: [] };
  const program = ts.createProgram(Object.values(files), options);
  const checker = program.getTypeChecker();
  const undocumented = [];

  function lineOf(exported) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const summary = summaryOf(symbol);
    if (summary === "") undocumented.push(`${exported.name} in ${symbol.declarations[0].getSourceFile().fileName}`);
    const [, kind] = KINDS.find(([flags]) => symbol.flags & flags);
    return `- \`${exported.name}\` (${kind}): ${summary}\n`;
  }

  const sections = Object.entries(files).map(([path, file]) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const lines = exports.toSorted((a, b) => a.name.localeCompare(b.name, "en")).map(lineOf);
    return `## \`${path}\`\n\n${lines.join("")}`;
  });
  if (undocumented.length > 0) throw new Error(`these exports need a doc comment:\n${undocumented.join("\n")}`);
  return [INTRODUCTION, ...sections].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, makeIndex());
