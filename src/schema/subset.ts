// The part of a schema that some of its symbols need.
import { groupBy } from "../support/group.ts";
import { inOrder } from "../support/order.ts";
import type { Declaration, MessageSymbol, SchemaFile } from "./link/symbols.ts";
import { Visibility } from "./link/visibility.ts";
import type { Schema } from "./schema.ts";

/**
 * The files that declare `symbols`, the files that extend their messages, and all that those import, each after its
 * imports. Some servers send descriptors that list no imports, so each file is given the ones that it lacks.
 */
export function filesFor(schema: Schema, symbols: readonly string[]): SchemaFile[] {
  const { files, declarations } = schema.contents();
  const byName = new Map(files.map((file) => [file.proto.name, file]));
  const byFile = groupBy(declarations, ({ file }) => file);
  const visibility = new Visibility(files);

  const unlistedImports = (file: SchemaFile): string[] => {
    const used = new Set(byFile.get(file)?.flatMap(filesUsedBy));
    return [...used].filter((other) => !visibility.sees(file, other)).map(({ proto }) => proto.name);
  };
  const importNames = (file: SchemaFile): string[] => [...file.proto.dependency, ...unlistedImports(file)];
  const importsOf = (file: SchemaFile): SchemaFile[] => importNames(file).flatMap((name) => byName.get(name) ?? []);

  const needed = new Set(symbols.map((name) => schema.symbol(name).file));
  for (const file of needed) {
    for (const other of [...importsOf(file), ...(byFile.get(file) ?? []).flatMap(filesExtending)]) needed.add(other);
  }
  return inOrder(needed, importsOf).map((file) => ({
    ...file,
    proto: { ...file.proto, dependency: importNames(file) },
  }));
}

function filesUsedBy(symbol: Declaration): SchemaFile[] {
  if (symbol.kind === "field") return [symbol.target, symbol.extendee].flatMap((type) => type?.file ?? []);
  if (symbol.kind === "method") return [symbol.inputType, symbol.outputType].flatMap((type) => type?.file ?? []);
  return [];
}

function filesExtending(symbol: Declaration): SchemaFile[] {
  return needsItsExtensions(symbol) ? symbol.extensions.map(({ file }) => file) : [];
}

/** False for protobuf's own messages, whose extensions are custom options. A file imports the options that it uses. */
export function needsItsExtensions(symbol: Declaration): symbol is MessageSymbol {
  return symbol.kind === "message" && !symbol.name.startsWith("google.protobuf.");
}
