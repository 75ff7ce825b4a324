// Every name that a schema declares, as a tree of scopes.

import { SchemaError } from "../../formats/error.ts";
import type {
  EnumProto,
  FieldProto,
  FileProto,
  MessageProto,
  MethodProto,
  Named,
  ServiceProto,
} from "../descriptor.ts";
import type { Source } from "../proto/source.ts";

export interface SchemaFile {
  proto: FileProto;
  /** Undefined for a file that came as a descriptor. */
  source?: Source;
  builtIn?: boolean;
}

interface Declared<Kind, Proto> {
  kind: Kind;
  /** The full name, with no leading dot. */
  name: string;
  proto: Proto;
  file: SchemaFile;
  parent: SymbolScope;
}

export interface Package {
  kind: "package";
  name: string;
  members: Map<string, SchemaSymbol>;
  files: Set<SchemaFile>;
  parent: Package | undefined;
}

export interface MessageSymbol extends Declared<"message", MessageProto> {
  members: Map<string, SchemaSymbol>;
  fields: FieldSymbol[];
  /** The extensions of this message, wherever they are declared. */
  extensions: FieldSymbol[];
}

export interface FieldSymbol extends Declared<"field", FieldProto> {
  /** The type that the field names, once it is linked. Lenient linking may leave it unknown. */
  target?: MessageSymbol | EnumSymbol;
  extendee?: MessageSymbol;
}

export interface ServiceSymbol extends Declared<"service", ServiceProto> {
  members: Map<string, SchemaSymbol>;
}

export interface MethodSymbol extends Declared<"method", MethodProto> {
  inputType?: MessageSymbol;
  outputType?: MessageSymbol;
}

/** An enum's values are members of the scope around it. */
export interface EnumValueSymbol extends Declared<"enum value", Named> {
  of: EnumSymbol;
}

export type EnumSymbol = Declared<"enum", EnumProto>;
export type SymbolScope = Package | MessageSymbol | ServiceSymbol;
export type Declaration =
  MessageSymbol | FieldSymbol | EnumSymbol | ServiceSymbol | MethodSymbol | EnumValueSymbol | Declared<"oneof", Named>;
export type SchemaSymbol = Package | Declaration;

/** The member that a dotted name leads to. */
export function memberAt(scope: SchemaSymbol, parts: string[]): SchemaSymbol | undefined {
  let symbol: SchemaSymbol | undefined = scope;
  for (const part of parts) symbol = symbol && "members" in symbol ? symbol.members.get(part) : undefined;
  return symbol;
}

/** The symbol with exactly this full name. With no name, it is the root. */
export function symbolNamed(root: Package, fullName: string | undefined): SchemaSymbol | undefined {
  return fullName ? memberAt(root, fullName.split(".")) : root;
}

/** An error at `part` of a descriptor: with its line and column if it was parsed, and with its name if not. */
export function fault(
  { file, proto, name }: { file: SchemaFile; proto: object; name?: string },
  part: string | number,
  problem: string,
  code: SchemaError["code"] = file.source ? "invalid-proto" : "invalid-descriptor",
): SchemaError {
  return new SchemaError(code, problem, {
    file: file.proto.name,
    ...(file.source?.placeOf(proto, part) ?? { path: name }),
  });
}

/** An error at `part` of a file's own descriptor, such as its package or the import with that index. */
export function fileFault(file: SchemaFile, part: string | number, problem: string): SchemaError {
  return fault({ file, proto: file.proto }, part, problem);
}
