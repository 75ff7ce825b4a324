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
    forOptions = false,
  ) {
    this.visibility = new Visibility(files, forOptions);
  }

  /** Resolves a type name in the scope of `user`. With `anyFile`, it also looks in files that are not imported. */
  find(name: string, user: Declaration, anyFile = this.symbols.lenient): TypeSymbol | undefined {
    return this.findSymbol(name, user.parent, user.file, anyFile, isType) as TypeSymbol | undefined;
  }

  /** Resolves a name that `file` uses in `scope`, and passes over the symbols that are not wanted. */
  findSymbol(
    name: string,
    scope: SymbolScope,
    file: SchemaFile,
    anyFile = this.symbols.lenient,
    isWanted: (symbol: SchemaSymbol) => boolean = () => true,
  ): SchemaSymbol | undefined {
    const isVisible = (symbol: SchemaSymbol): boolean => anyFile || this.isVisible(symbol, file);
    const hides = (head: SchemaSymbol): boolean => !this.symbols.lenient && isVisible(head);
    return resolve(name, scope, (symbol) => isWanted(symbol) && isVisible(symbol), hides);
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
    const missing = this.missingImports(user.file);
    if (missing) return fault(user, part, `there is no type ${quote(name)}, and ${missing}`, "missing-import");
    const types = this.symbols.declarations.filter(isType);
    const [near] = nearest(lastPart(name), [...types.map(({ proto }) => proto.name), ...SCALAR_TYPES]);
    const meant = types.find(({ proto }) => proto.name === near)?.name ?? near;
    return unknown(`there is no type ${quote(name)}${didYouMean(meant)}`);
  }

  /** Says which files were not found whose symbols `from` would see, if there are any. */
  missingImports(from: SchemaFile): string | undefined {
    const found = new Set(this.files.map(({ proto }) => proto.name));
    const passedOn = this.files
      .filter((file) => this.visibility.sees(from, file))
      .flatMap(({ proto }) => proto.publicDependency.map((index) => proto.dependency[index]));
    const wanted = new Set([...this.visibility.importsOf(from), ...passedOn]);
    const missing = [...wanted].filter((name) => name && !found.has(name));
    return missing.length > 0 ? notFound(missing, from, this.files) : undefined;
  }

  private isVisible(symbol: SchemaSymbol, from: SchemaFile): boolean {
    if (symbol.kind !== "package") return this.visibility.sees(from, symbol.file);
    return [...symbol.files].some((file) => this.visibility.sees(from, file));
  }
}

/** `hides` says whether a match for the first part of a dotted name ends the search, even if the rest is not in it. */
export function resolve(
  name: string,
  innermost: SymbolScope | undefined,
  accepts: (symbol: SchemaSymbol) => boolean,
  hides?: (head: SchemaSymbol) => boolean,
): SchemaSymbol | undefined {
  const [first, ...rest] = name.split(".");
  for (let scope = innermost; scope; scope = scope.parent) {
    // A leading dot stands for the root.
    const head = first === "" && !scope.parent ? scope : scope.members.get(first);
    if (!head) continue;
    const symbol = memberAt(head, rest);
    if (symbol && accepts(symbol)) return symbol;
    if (rest.length > 0 && ("members" in head || head.kind === "enum") && hides?.(head)) break;
  }
  return undefined;
}

function isType(symbol: SchemaSymbol): symbol is TypeSymbol {
  return symbol.kind === "message" || symbol.kind === "enum";
}
