// A module for each `.proto` file. They import one another, and `barewire/wkt`.
import { SchemaError } from "../../../formats/error.ts";
import { cached } from "../../../support/cached.ts";
import { groupBy } from "../../../support/group.ts";
import { inOrder } from "../../../support/order.ts";
import { quote } from "../../../support/printable.ts";
import type { SchemaFile } from "../../link/symbols.ts";
import type { SchemaContents } from "./contents.ts";
import { Docs } from "./docs.ts";
import { Identifiers } from "./identifiers.ts";
import { printModule } from "./module.ts";
import { claimNames, ModuleScope, type Names, type Type, typesUsedBy } from "./module-scope.ts";

export const IMPORT_EXTENSIONS = ["js", "ts", "none"] as const;
export type ImportExtension = (typeof IMPORT_EXTENSIONS)[number];

const IN_WKT =
  /^google\.protobuf\.(Any|Duration|Empty|FieldMask|Struct|Timestamp|(|List|Null|Double|Float|U?Int(32|64)|Bool|String|Bytes)Value)$/;

/** The text of each module by its path, for the wanted files and for those whose types they use or extend. */
export function printTree(contents: SchemaContents, extension: ImportExtension = "js"): Map<string, string> {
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
    const used = [...types, ...services].flatMap(typesUsedBy).filter(({ name }) => !IN_WKT.test(name));
    const imports = new Set(used.map(fileOf).filter((other) => other !== file));
    return { types, services, identifiers, imports, names: claimNames([...types, ...services], identifiers) };
  });
  const importsOf = (file: SchemaFile): Set<SchemaFile> => moduleOf(file).imports;

  function print(file: SchemaFile, isInCycle: boolean): string {
    const { types, services, identifiers, names } = moduleOf(file);
    const importOf = (type: Type): Names & { from: string } => {
      const short = type.name.slice("google.protobuf.".length);
      if (IN_WKT.test(type.name)) return { from: "barewire/wkt", value: short, init: `${short}Init` };
      const from = relativePath(stemOf(file), stemOf(fileOf(type))) + (extension === "none" ? "" : `.${extension}`);
      return { from, ...(moduleOf(fileOf(type)).names.get(type.name) as Names) };
    };
    return printModule(new ModuleScope({ identifiers, names, docs, importOf, isInCycle }), {
      sources: [file.proto.name],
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
    const path = `${stemOf(file)}.ts`;
    if (modules.has(path)) throw unwritable(file, `another file's module is also ${quote(path)}`);
    modules.set(path, print(file, hasCycle && inOrder(importsOf(file), importsOf).includes(file)));
  }
  return modules;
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
