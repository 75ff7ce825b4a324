// Enters each file's names into the tree of scopes.

import { quote } from "../../support/printable.ts";
import { isName, isTypeName } from "../../syntax/literals.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { type Container, messagesOf, type Named } from "../descriptor.ts";
import {
  type Declaration,
  type EnumSymbol,
  type EnumValueSymbol,
  type FieldSymbol,
  fault,
  fileFault,
  type MessageSymbol,
  type Package,
  type SchemaFile,
  type ServiceSymbol,
  type SymbolScope,
} from "./symbols.ts";

export interface Symbols {
  root: Package;
  /** Every symbol except the packages, in the order of their files. */
  declarations: Declaration[];
  lenient: boolean;
}

export function declareAll(files: readonly SchemaFile[], lenient: boolean): Symbols {
  const symbols = { root: newPackage("", undefined), declarations: [], lenient };
  for (const file of files) {
    const scope = enterPackage(symbols.root, file);
    declareTypes(symbols, file, scope, file.proto);
    for (const proto of file.proto.service) {
      const symbol = declare<ServiceSymbol>(symbols, "service", proto, file, scope, { members: new Map() });
      if (symbol) for (const method of proto.method) declare(symbols, "method", method, file, symbol);
    }
  }
  return symbols;
}

function newPackage(name: string, parent: Package | undefined): Package {
  return { kind: "package", name, members: new Map(), files: new Set(), parent };
}

function enterPackage(root: Package, file: SchemaFile): Package {
  const refuse = (problem: string): Error => fileFault(file, "package", problem);
  const parts = file.proto.package ? file.proto.package.split(".") : [];
  if (parts.length > MAX_DEPTH || !parts.every(isName)) {
    throw refuse(`a package is at most ${MAX_DEPTH} names with dots between them`);
  }
  let scope = root;
  for (const part of parts) {
    const inner = scope.members.get(part) ?? newPackage(fullName(scope, part), scope);
    if (inner.kind !== "package") throw refuse(`${inner.name} is already declared in ${inner.file.proto.name}`);
    scope.members.set(part, inner);
    inner.files.add(file);
    scope = inner;
  }
  return scope;
}

function declareTypes(symbols: Symbols, file: SchemaFile, scope: SymbolScope, container: Container): void {
  for (const proto of messagesOf(container)) {
    const message = declare<MessageSymbol>(symbols, "message", proto, file, scope, {
      members: new Map(),
      fields: [],
      extensions: [],
    });
    if (!message) continue;
    for (const field of proto.field) {
      const symbol = declare<FieldSymbol>(symbols, "field", field, file, message);
      if (symbol) message.fields.push(symbol);
    }
    for (const oneof of proto.oneofDecl) declare(symbols, "oneof", oneof, file, message);
    declareTypes(symbols, file, message, proto);
  }
  for (const proto of container.enumType) {
    const type = declare<EnumSymbol>(symbols, "enum", proto, file, scope);
    if (!type) continue;
    for (const value of proto.value) declare<EnumValueSymbol>(symbols, "enum value", value, file, scope, { of: type });
  }
  for (const proto of container.extension) declare(symbols, "field", proto, file, scope);
}

/** Lenient linking keeps the first of two declarations of a name, and gives undefined for the second. */
function declare<Kind extends Declaration>(
  symbols: Symbols,
  kind: Kind["kind"],
  proto: Named,
  file: SchemaFile,
  parent: SymbolScope,
  more?: Partial<Kind>,
): Kind | undefined {
  const { name = "" } = proto;
  const symbol = { kind, name: fullName(parent, name), proto, file, parent, ...more } as Kind;
  // Some servers give an extension its full name. Any other invalid name is refused, as names are printed unescaped.
  if (!isName(name) && !(symbols.lenient && isTypeName(name))) {
    throw fault(symbol, "name", `${quote(name)} is not a valid name`);
  }
  const twin = parent.members.get(name);
  if (!twin) parent.members.set(name, symbol);
  else if (!symbols.lenient) {
    const place = twin.kind === "package" || twin.file === file ? "" : ` in ${twin.file.proto.name}`;
    const hint = kind === "enum value" ? "; an enum's values share the scope around the enum" : "";
    throw fault(symbol, "name", `${symbol.name} is already declared${place}${hint}`);
  } else if (kind !== "field" || twin.kind === "field") return undefined;
  symbols.declarations.push(symbol);
  return symbol;
}

function fullName(scope: SymbolScope, name: string): string {
  return scope.name ? `${scope.name}.${name}` : name;
}
