// A user must be able to name each type that a public signature has.
import ts from "typescript";
import { expect, test } from "vitest";
import { checker, exported, isOurs } from "../helpers/declarations.ts";

/** Types that stay unexported, with the reason. */
const INFERENCE = "a step in working out a message's type from its declaration; users name the result with Infer";
const STEPS = `Flat Filled FieldInit FieldValue InitOf NamedInit ValueOf Resolved Int64Type UnknownFields IsLazy TypesIn
  Shared SharedOr TypeAt IsInferred TypeOf HasSeveralPaths Grouped UsesIn OutlineOf PathsOf IsSame IsUnion
  ValueIn Int64As DecodeAsOf Declared OptionsWith`;
const INTERNAL = {
  ...Object.fromEntries(STEPS.split(/\s+/).map((name) => [name, INFERENCE])),
  GeneratedExport: "an item of TypeList; users pass a generated module, and never build one",
  GeneratedService: "a member of GeneratedExport",
  CallFor: "only names the right call in the error for a wrong one",
};

/** The package's own named types that a symbol's declarations refer to. */
function typesUsedBy(symbol) {
  const used = [];
  const visit = (node) => {
    const name = ts.isExpressionWithTypeArguments(node) ? node.expression : (node.typeName ?? node.qualifier);
    const found = name && checker.getSymbolAtLocation(name);
    const target = found?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    if (isOurs(target) && !(target.flags & ts.SymbolFlags.TypeParameter)) used.push(target);
    ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  return used;
}

/** What these symbols use, however indirectly, and is not among them: each name, with its first user. */
function missingFrom(symbols) {
  const reached = new Set(symbols);
  const missing = {};
  // A Set's loop also visits what is added on the way.
  for (const symbol of reached) {
    for (const used of typesUsedBy(symbol)) {
      // The bundler adds "$1" to one of two equal names.
      if (!reached.has(used)) missing[used.name.replace(/\$\d+$/, "")] = symbol.name;
      reached.add(used);
    }
  }
  return missing;
}

// Only generated code calls the runtime, and it names no more types than that exports.
const symbols = exported.filter(({ path }) => path !== "barewire/runtime").map(({ symbol }) => symbol);

test("every type that a public signature uses is exported", () => {
  const missing = Object.entries(missingFrom(symbols)).filter(([name]) => !(name in INTERNAL));
  expect(missing.map(([name, user]) => `${name}, used by ${user}`)).toEqual([]);
});

test("each exception is still needed", () => {
  expect(Object.keys(missingFrom(symbols))).toEqual(expect.arrayContaining(Object.keys(INTERNAL)));
});

test.each(["ServeOptions", "GrpcErrorCode", "NonceOptions"])(
  "the check would notice if %s were not exported",
  (name) => {
    expect(missingFrom(symbols.filter((symbol) => symbol.name !== name))).toHaveProperty(name);
  },
);
