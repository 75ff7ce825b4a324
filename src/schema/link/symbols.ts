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
  parent: Scope;
}

export interface Package {
  kind: "package";
  name: string;
  members: Map<string, Entry>;
  files: Set<SchemaFile>;
  parent: Package | undefined;
}

export interface MessageEntry extends Declared<"message", MessageProto> {
  members: Map<string, Entry>;
  fields: FieldEntry[];
  /** The extensions of this message, wherever they are declared. */
  extensions: FieldEntry[];
}

export interface FieldEntry extends Declared<"field", FieldProto> {
  /** The type that the field names, once it is linked. Lenient linking may leave it unknown. */
  target?: MessageEntry | EnumEntry;
  extendee?: MessageEntry;
}

export interface ServiceEntry extends Declared<"service", ServiceProto> {
  members: Map<string, Entry>;
}

export interface MethodEntry extends Declared<"method", MethodProto> {
  inputType?: MessageEntry;
  outputType?: MessageEntry;
}

/** An enum's values are members of the scope around it. */
export interface ValueEntry extends Declared<"enum value", Named> {
  of: EnumEntry;
}

export type EnumEntry = Declared<"enum", EnumProto>;
export type Scope = Package | MessageEntry | ServiceEntry;
export type Declaration =
  MessageEntry | FieldEntry | EnumEntry | ServiceEntry | MethodEntry | ValueEntry | Declared<"oneof", Named>;
export type Entry = Package | Declaration;

/** The member that a dotted name leads to. */
export function memberAt(scope: Entry, parts: string[]): Entry | undefined {
  let entry: Entry | undefined = scope;
  for (const part of parts) entry = entry && "members" in entry ? entry.members.get(part) : undefined;
  return entry;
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
export function fileFault(
  file: SchemaFile,
  part: string | number,
  problem: string,
  code?: SchemaError["code"],
): SchemaError {
  return fault({ file, proto: file.proto }, part, problem, code);
}
