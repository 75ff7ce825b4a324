// What is exported stays supported, so any change to this list should be seen. `vitest -u` rewrites it.
import ts from "typescript";
import { expect, test } from "vitest";
import { entries } from "../tsup.config.ts";

const program = ts.createProgram(
  Object.keys(entries).map((name) => `dist/${name}.d.ts`),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const exported = Object.keys(entries).flatMap((entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`dist/${entry}.d.ts`))).map((alias) => ({
    entry,
    name: alias.name,
    symbol: checker.getAliasedSymbol(alias),
  })),
);
const isPublic = (member) =>
  !member.declarations?.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);

test("the public names, with their members, are those of the checked-in list", async () => {
  const lines = exported.map(({ entry, name, symbol }) => {
    const members = [
      ...(symbol.members?.values() ?? []),
      ...(symbol.flags & ts.SymbolFlags.Class ? symbol.exports.values() : []),
    ]
      .filter((member) => isPublic(member) && member.flags & ts.SymbolFlags.ClassMember && member.name !== "prototype")
      .map((member) => member.name);
    const path = entry === "index" ? "barewire" : `barewire/${entry}`;
    return `${path} ${name}${members.length > 0 ? `: ${members.sort().join(" ")}` : ""}\n`;
  });
  await expect(lines.sort().join("")).toMatchFileSnapshot("public-names.txt");
});

test("every public function and class has a doc comment", () => {
  const callable = exported.filter(({ symbol }) => symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class));
  const methods = callable
    .flatMap(({ symbol }) => [...(symbol.members?.values() ?? [])])
    .filter((member) => member.flags & ts.SymbolFlags.Method && isPublic(member));
  expect(callable.length).toBeGreaterThan(50);
  const bare = [...callable.map(({ symbol }) => symbol), ...methods].filter(
    (symbol) => symbol.getDocumentationComment(checker).length === 0,
  );
  expect(bare.map(({ name }) => name)).toEqual([]);
});
