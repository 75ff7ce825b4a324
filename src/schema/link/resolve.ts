// Protobuf's scoping rules: a name's first part is looked up from the innermost scope outwards, and the rest inside it.

import type { SchemaError } from "../../formats/error.ts";
import { lastPart } from "../../formats/names.ts";
import { didYouMean, nearest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { SCALAR_TYPES } from "../../wire/scalar-types.ts";
import { builtInFileOf } from "../built-in/files.ts";
import type { Symbols } from "./declare.ts";
import { notFound } from "./imports.ts";
import {
  type Declaration,
  type EnumSymbol,
  fault,
  type MessageSymbol,
  memberAt,
  type SchemaFile,
  type SchemaSymbol,
  type SymbolScope,
} from "./symbols.ts";
import { Visibility } from "./visibility.ts";

type TypeSymbol = MessageSymbol | EnumSymbol;

export class Resolver {
  private readonly visibility: Visibility;

  constructor(
    private readonly symbols: Symbols,
    private readonly files: readonly SchemaFile[],
  ) {
    this.visibility = new Visibility(files);
  }

  /** Resolves a type name in the scope of `user`. With `anyFile`, it also looks in files that are not imported. */
  find(name: string, user: Declaration, anyFile = this.symbols.lenient): TypeSymbol | undefined {
    const isVisible = (symbol: SchemaSymbol): boolean => anyFile || this.isVisible(symbol, user.file);
    const typeAt = (scope: SchemaSymbol, parts: string[]): TypeSymbol | undefined => {
      const symbol = memberAt(scope, parts);
      return symbol && isType(symbol) && isVisible(symbol) ? symbol : undefined;
    };
    const [first, ...rest] = name.split(".");
    if (first === "") return typeAt(this.symbols.root, rest);
    for (let scope: SymbolScope | undefined = user.parent; scope; scope = scope.parent) {
      const head = scope.members.get(first);
      if (!head) continue;
      const found = typeAt(head, rest);
      const hidesOuter = rest.length > 0 && ("members" in head || head.kind === "enum") && !this.symbols.lenient;
      if (found || (hidesOuter && isVisible(head))) return found;
    }
    return undefined;
  }

  /** The error that says why `find` found nothing, with a likely fix. */
  explain(name: string, user: Declaration, part: string): SchemaError {
    const unknown = (problem: string): SchemaError => fault(user, part, problem, "unknown-symbol");
    const plain = name.replace(/^\./, "");
    const file = this.find(name, user, true)?.file.proto.name;
    const outer = this.find(`.${plain}`, user);
    const home = outer ? undefined : (file ?? builtInFileOf(plain));
    if (home) return unknown(`${plain} is declared in another file: add import "${home}";`);
    if (outer) return unknown(`an inner scope's ${plain.split(".")[0]} hides ${plain}: write .${plain}`);
    const missing = this.missingImportsOf(user.file);
    if (missing.length > 0) {
      const problem = `there is no type ${quote(name)}, and ${notFound(missing, user.file, this.files)}`;
      return fault(user, part, problem, "missing-import");
    }
    const types = this.symbols.declarations.filter(isType);
    const [near] = nearest(lastPart(name), [...types.map(({ proto }) => proto.name), ...SCALAR_TYPES]);
    const meant = types.find(({ proto }) => proto.name === near)?.name ?? near;
    return unknown(`there is no type ${quote(name)}${didYouMean(meant)}`);
  }

  /** The files that were not found, and whose types `from` would see. */
  private missingImportsOf(from: SchemaFile): string[] {
    const found = new Set(this.files.map(({ proto }) => proto.name));
    const passedOn = this.files
      .filter((file) => this.visibility.sees(from, file))
      .flatMap(({ proto }) => proto.publicDependency.map((index) => proto.dependency[index]));
    return [...new Set([...from.proto.dependency, ...passedOn])].filter((name) => name && !found.has(name));
  }

  private isVisible(symbol: SchemaSymbol, from: SchemaFile): boolean {
    if (symbol.kind !== "package") return this.visibility.sees(from, symbol.file);
    return [...symbol.files].some((file) => this.visibility.sees(from, file));
  }
}

function isType(symbol: SchemaSymbol): symbol is TypeSymbol {
  return symbol.kind === "message" || symbol.kind === "enum";
}
