// Finds the file or the symbol whose options are asked for.
import { SchemaError } from "../../formats/error.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import type { HasOptions } from "../descriptor.ts";
import type { Declaration, SchemaFile, SymbolScope } from "../link/symbols.ts";
import { dottedName, lookUp } from "../lookup.ts";

/** What has options. A file has neither a `name` nor a `parent`. */
export interface Owner {
  kind: Declaration["kind"] | "file";
  file: SchemaFile;
  proto: HasOptions;
  name?: string;
  parent?: SymbolScope;
}

/** Finds a symbol by a suffix of its name. An enum's value goes by the name "pkg.Enum.VALUE". */
export function findOwner(name: string, declarations: readonly Declaration[], fileNames: Iterable<string>): Owner {
  const items = declarations.map((symbol) => ({
    name: symbol.kind === "enum value" ? `${symbol.of.name}.${symbol.proto.name}` : symbol.name,
    symbol,
  }));
  const dotted = dottedName(name);
  if (/\.proto$/.test(name) && !items.some((item) => `.${item.name}`.endsWith(`.${dotted}`))) {
    throw new SchemaError("unknown-symbol", `there is no file ${quote(name)}${suggest(name, fileNames)}`);
  }
  return lookUp(items, dotted, "symbol").symbol;
}
