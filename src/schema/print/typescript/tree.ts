// A module for each `.proto` file. They import one another, and `barewire/wkt`.

import { SchemaError } from "../../../formats/error.ts";
import { cached } from "../../../support/cached.ts";
import { groupBy } from "../../../support/group.ts";
import { inOrder } from "../../../support/order.ts";
import { quote } from "../../../support/printable.ts";
import type { SchemaFile } from "../../link/symbols.ts";
import type { SchemaContents } from "./contents.ts";
import { DECLARED_MESSAGES } from "./declarations.ts";
import { Docs } from "./docs.ts";
import { Identifiers } from "./identifiers.ts";
import type { Language } from "./language.ts";
import { printModule } from "./module.ts";
import {
  claimMoreNames,
  claimNames,
  type MessagePrinter,
  ModuleScope,
  type Names,
  type Type,
  typesUsedBy,
} from "./module-scope.ts";
import { literal } from "./syntax.ts";
import { JS_TARGET_NOTE, LANGUAGES, type Target } from "./targets.ts";

export const IMPORT_EXTENSIONS = ["js", "ts", "none"] as const;
export type ImportExtension = (typeof IMPORT_EXTENSIONS)[number];

export interface TreeOptions {
  target?: Target;
  importExtension?: ImportExtension;
  messages?: MessagePrinter;
}

const IN_WKT =
  /^google\.protobuf\.(Any|Duration|Empty|FieldMask|Struct|Timestamp|(|List|Null|Double|Float|U?Int(32|64)|Bool|String|Bytes)Value)$/;

/** The name under which `barewire/wkt` exports the type, if it does. */
export function nameInWkt({ name }: Type): string | undefined {
  return IN_WKT.exec(name)?.[1];
}

/** The text of each module by its path, for the wanted files and for those whose types they use or extend. */
export function printTree(contents: SchemaContents, options: TreeOptions = {}): Map<string, string> {
  const { target = "ts", importExtension = "js", messages = DECLARED_MESSAGES } = options;
  const suffix = importExtension === "none" ? "" : `.${importExtension}`;
  const isFromWkt = (type: Type): boolean => !messages.printsWellKnown && nameInWkt(type) !== undefined;
  const docs = new Docs(contents.declarations);
  const typesByFile = groupBy([...contents.types], ({ file }) => file);
  const servicesByFile = groupBy([...contents.services], ({ file }) => file);
  const files = new Map(contents.types.map(({ name, file }) => [name, file]));
  const fileOf = ({ name }: Type): SchemaFile => files.get(name) as SchemaFile;

  // A module's exports depend on its own file alone.
  const moduleOf = cached((file: SchemaFile) => {
    const types = (typesByFile.get(file) ?? []).map(({ get }) => get());
    const services = (servicesByFile.get(file) ?? []).map(({ get }) => get());
    const identifiers = new Identifiers(new Set([file.proto.package ?? ""]));
    const used = [...types, ...services].flatMap(typesUsedBy).filter((type) => !isFromWkt(type));
    const imports = new Set(used.map(fileOf).filter((other) => other !== file));
    const names = claimNames([...types, ...services], identifiers);
    claimMoreNames(names, identifiers, messages);
    return { types, services, identifiers, imports, names };
  });
  const importsOf = (file: SchemaFile): Set<SchemaFile> => moduleOf(file).imports;

  function print(file: SchemaFile, language: Language, isInCycle: boolean): string {
    const { types, services, identifiers, names } = moduleOf(file);
    const importOf = (type: Type): Names & { from: string } => {
      const short = nameInWkt(type) as string;
      if (isFromWkt(type)) return { from: "barewire/wkt", value: short, init: `${short}Init` };
      const from = relativePath(stemOf(file), stemOf(fileOf(type))) + suffix;
      return { from, ...(moduleOf(fileOf(type)).names.get(type.name) as Names) };
    };
    // Only protoc has the comments of the well-known files, and the command and the plugin must print the same.
    const standsInForWkt = messages.printsWellKnown && types.some(nameInWkt);
    const scope = new ModuleScope({
      language,
      messages,
      identifiers: identifiers.copy(),
      names,
      docs: standsInForWkt ? undefined : docs,
      importOf,
      isInCycle,
    });
    return printModule(scope, {
      sources: [file.proto.name],
      notes: notesOn(stemOf(file), language),
      types: inOrder(types, (type) => typesUsedBy(type).filter(({ name }) => names.has(name))),
      services,
    });
  }

  // A message imports the types of its extensions, so modules can form a cycle where their files cannot.
  let hasCycle = false;
  const roots = [...contents.wanted, ...contents.extended.map(({ file }) => file)];
  const needed = inOrder(roots, importsOf, () => {
    hasCycle = true;
  });
  const modules = new Map<string, string>();
  for (const file of needed) {
    const isInCycle = hasCycle && inOrder(importsOf(file), importsOf).includes(file);
    for (const language of LANGUAGES[target]) {
      const path = `${stemOf(file)}.${language.extension}`;
      if (modules.has(path)) throw unwritable(file, `another file's module is also ${quote(path)}`);
      modules.set(path, print(file, language, isInCycle));
    }
  }
  return modules;
}

function notesOn(stem: string, { extension }: Language): string[] {
  if (extension === "ts") return [];
  if (extension === "d.ts") return [JS_TARGET_NOTE];
  // Deno does not look for a `.d.ts` beside a module.
  return [JS_TARGET_NOTE, `// @ts-self-types=${literal(`${relativePath(stem, stem)}.d.ts`)}`];
}

/** A module's path without its extension. A name from a descriptor must not lead out of the output folder. */
function stemOf(file: SchemaFile): string {
  const { name } = file.proto;
  if (/[\\:\p{Cc}]/u.test(name) || name.split("/").some((part) => /^\.{0,2}$/.test(part))) {
    throw unwritable(file, 'expected a relative path with no "." or ".." in it');
  }
  // TypeScript treats "a.d.ts" and "a.d.b.ts" as declaration files. An import is a URL, where #, ? and % are special.
  return name
    .replace(/(?<=[^/])\.proto$/, "")
    .replace(/\.d(?=$|\.[^/]*$)/g, "_d")
    .replace(/[#?%]/g, "_");
}

function unwritable({ proto }: SchemaFile, problem: string): SchemaError {
  return new SchemaError(
    "invalid-descriptor",
    `no module can be written for the file ${quote(proto.name)}: ${problem}`,
  );
}

function relativePath(from: string, to: string): string {
  const folders = from.split("/").slice(0, -1);
  const parts = to.split("/");
  let shared = 0;
  while (shared < parts.length - 1 && folders[shared] === parts[shared]) shared++;
  return ("../".repeat(folders.length - shared) || "./") + parts.slice(shared).join("/");
}
