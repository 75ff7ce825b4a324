import type { Declaration, SchemaFile } from "../../link/symbols.ts";
import type { Service } from "../../service.ts";
import type { Type } from "./module-scope.ts";

/** What code is generated from. */
export interface SchemaContents {
  files: readonly SchemaFile[];
  /** The files that were asked for. */
  wanted: ReadonlySet<SchemaFile>;
  declarations: readonly Declaration[];
  /** The enums and then the messages, each with the file that declares it. Their codecs are made on demand. */
  types: readonly Located<Type>[];
  services: readonly Located<Service>[];
  /** The messages that the wanted files extend. An extension is a field of that message's codec. */
  extended: readonly Located<Type>[];
}

export interface Located<Symbol> {
  name: string;
  file: SchemaFile;
  get(): Symbol;
}
