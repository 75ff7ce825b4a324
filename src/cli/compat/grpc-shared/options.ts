// Options as grpcurl and grpc_cli print them: a custom one has its full name after a dot, as in `(.pkg.tag)`.

import type { HasOptions, OptionsOwner } from "../../../schema/descriptor.ts";
import { resolve } from "../../../schema/link/resolve.ts";
import type { SymbolScope } from "../../../schema/link/symbols.ts";
import { optionTexts } from "../../../schema/print/options.ts";
import type { Schema } from "../../../schema/schema.ts";
import { cached } from "../../../support/cached.ts";

/** For each descriptor that can have options, the scope in which their names are looked up. */
const scopesOf = cached((schema: Schema) => {
  const scopes = new Map<object, SymbolScope>();
  for (const entry of schema.contents().declarations) {
    const ranges = entry.kind === "message" ? entry.proto.extensionRange : [];
    for (const proto of [entry.proto, ...ranges]) scopes.set(proto, entry.parent);
  }
  return scopes;
});

export function optionsOf(schema: Schema, proto: HasOptions, kind: OptionsOwner): string[] {
  if (!proto.options) return [];
  const { uninterpretedOption: written = [], ...interpreted } = proto.options;
  // Options from a descriptor have full names already. Those from `.proto` text have the names that were written.
  const texts = optionTexts(interpreted, kind, (name) => schema.findMessage(name));
  const scope = scopesOf(schema).get(proto);
  const uninterpretedOption = written.map((option) => ({
    ...option,
    name: option.name.map((part) => (part.isExtension ? { ...part, namePart: qualify(part.namePart, scope) } : part)),
  }));
  return [
    ...texts.map((text) => text.replace(/^\S+/, (name) => name.replaceAll("(", "(."))),
    ...optionTexts({ uninterpretedOption }, kind, () => undefined),
  ];
}

/** A name that the schema lacks stays as it is. */
function qualify(name: string, scope: SymbolScope | undefined): string {
  const extension = resolve(name, scope, (symbol) => symbol.kind === "field" && Boolean(symbol.proto.extendee));
  return extension ? `.${extension.name}` : name;
}
