// What is exported stays supported, so any change to this list should be seen. `vitest -u` rewrites it.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { checker, exported, isOurs, isPublic } from "../helpers/declarations.ts";
import { samples } from "../helpers/releases.ts";

/** Inherited members count, so one may move to a base type. Those of the language's own types, such as Error, do not. */
function membersOf(symbol) {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))) return [];
  const statics = symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  return [...checker.getDeclaredTypeOfSymbol(symbol).getProperties(), ...statics]
    .filter((member) => isPublic(member) && isOurs(member) && !member.name.startsWith("__@"))
    .map((member) => member.name)
    .sort();
}

/** From "barewire/node Server" to its members. */
const names = new Map(exported.map(({ path, name, symbol }) => [`${path} ${name}`, membersOf(symbol)]));

test("the public names, with their members, are those of the checked-in list", async () => {
  const lines = [...names].map(([name, members]) => `${name}${members.length > 0 ? `: ${members.join(" ")}` : ""}\n`);
  await expect(lines.sort().join("")).toMatchFileSnapshot("public-names.txt");
});

test.each(samples("public-names.txt"))("every name and member in %s is still there", (path) => {
  const released = readFileSync(path, "utf8").trim().split("\n");
  const missing = released.flatMap((line) => {
    const [name, members] = line.split(": ");
    if (!names.has(name)) return [name];
    const lost = members?.split(" ").filter((member) => !names.get(name).includes(member)) ?? [];
    return lost.map((member) => `${name}.${member}`);
  });
  expect(missing).toEqual([]);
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
