// The built package's declarations, as a user's compiler sees them.
import ts from "typescript";
import { entries } from "../../tsup.config.ts";

const program = ts.createProgram(
  Object.keys(entries).map((name) => `dist/${name}.d.ts`),
  { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
);
export const checker = program.getTypeChecker();

/** Every export of every entry point. `path` is what a user imports. */
export const exported = Object.keys(entries).flatMap((entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`dist/${entry}.d.ts`))).map((alias) => ({
    path: entry === "index" ? "barewire" : `barewire/${entry}`,
    name: alias.name,
    symbol: checker.getAliasedSymbol(alias),
  })),
);

export const isPublic = (member) =>
  !member.declarations?.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);

/** Whether the package declares it, and not the platform. */
export const isOurs = (symbol) =>
  symbol?.declarations?.some((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile())) ?? false;
