// One module that holds some files' types and services, and every type that they use.

import { groupBy } from "../../../support/group.ts";
import type { Service } from "../../service.ts";
import { braces } from "../lines.ts";
import type { Located, SchemaContents } from "./contents.ts";
import { DECLARED_MESSAGES } from "./declarations.ts";
import { Docs } from "./docs.ts";
import { Identifiers, longOf } from "./identifiers.ts";
import { type Language, TYPESCRIPT } from "./language.ts";
import { printModule } from "./module.ts";
import {
  claimMoreNames,
  claimNames,
  type MessagePrinter,
  ModuleScope,
  type Names,
  type Type,
  typesUsedBy,
  withUsedTypes,
} from "./module-scope.ts";

const ALIASES_NOTE = "// Full names, which mean the same whatever other files are generated.";

export function printStandalone(contents: SchemaContents, language = TYPESCRIPT, messages = DECLARED_MESSAGES): string {
  const { files, wanted, declarations, extended } = contents;
  const wantedOf = <Symbol>(all: readonly Located<Symbol>[]): Symbol[] =>
    all.filter(({ file }) => wanted.has(file)).map((located) => located.get());
  const ownTypes = wantedOf(contents.types);
  const services = wantedOf(contents.services);
  const types = withUsedTypes([...ownTypes, ...services.flatMap(typesUsedBy), ...extended.map(({ get }) => get())]);
  const identifiers = new Identifiers(new Set(files.map(({ proto }) => proto.package ?? "")));
  // The types that were asked for claim their names first.
  const names = claimNames([...ownTypes, ...services, ...types], identifiers);
  const shortAliases = renameRivals([...ownTypes, ...services], names, identifiers);
  const longNames = claimLongNames(names, identifiers);
  claimMoreNames(names, identifiers, messages);
  claimMoreNames(longNames, identifiers, messages);
  const longAliases = [...longNames].flatMap(([name, long]) =>
    aliasLines(names.get(name) as Names, long, language, messages),
  );
  const aliases = [...shortAliases, ...longAliases];
  return printModule(new ModuleScope({ language, messages, identifiers, names, docs: new Docs(declarations) }), {
    sources: Array.from(wanted, ({ proto }) => proto.name).sort(),
    types,
    services,
    footer: aliases.length > 0 ? [ALIASES_NOTE, ...braces("export ", aliases, ";")] : [],
  });
}

/** Symbols that share a short name are declared by their long names. The first keeps the short one as an alias. */
function renameRivals(
  symbols: readonly (Type | Service)[],
  names: Map<string, Names>,
  identifiers: Identifiers,
): string[] {
  return [...groupBy(symbols, ({ name }) => identifiers.shortOf(name))].flatMap(([short, [{ name }, ...rivals]]) => {
    const own = names.get(name) as Names;
    if (rivals.length === 0 || own.value !== short || identifiers.has(longOf(name))) return [];
    own.value = identifiers.claim(longOf(name));
    own.init &&= identifiers.claim(`${own.value}Init`);
    return [`/** @deprecated Several packages have this name. Use \`${own.value}\`. */`, `${own.value} as ${short},`];
  });
}

/** The full names that are still free, for the symbols that are declared by shorter ones. */
function claimLongNames(names: ReadonlyMap<string, Names>, identifiers: Identifiers): Map<string, Names> {
  const longNames = new Map<string, Names>();
  for (const [name, { init }] of names) {
    if (identifiers.has(longOf(name))) continue;
    const value = identifiers.claim(longOf(name));
    longNames.set(name, { value, init: init && identifiers.claim(`${value}Init`) });
  }
  return longNames;
}

function aliasLines(own: Names, long: Names, language: Language, messages: MessagePrinter): string[] {
  const alias = (role: string): string => `${own[role]} as ${long[role]},`;
  if (!own.init) return [alias("value")];
  return [
    alias("value"),
    ...language.types(() => [`type ${alias("init")}`]),
    ...(messages.aliasedRoles ?? []).map(alias),
  ];
}
