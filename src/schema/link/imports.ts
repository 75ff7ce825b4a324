import type { SchemaError } from "../../formats/error.ts";
import { didYouMean, nearest } from "../../support/nearest.ts";
import { inOrder } from "../../support/order.ts";
import { quote } from "../../support/printable.ts";
import { builtInFile, builtInFileNames } from "../built-in/files.ts";
import type { Symbols } from "./declare.ts";
import { fault, fileFault, type SchemaFile, symbolNamed } from "./symbols.ts";

export type LoadFile = (name: string) => SchemaFile | undefined;

interface ImportRules {
  /** Ignores imports that are missing or circular. */
  lenient?: boolean;
  /** Called for an import that was not given. It takes precedence over the built-in files. */
  load?: LoadFile | undefined;
  /** If set, it is called once for each import that is not found, and no error is thrown. */
  onMissing?: ((name: string, error: SchemaError) => void) | undefined;
}

/** The given files and all that they import, each after its imports. */
export function withImports(given: readonly SchemaFile[], { lenient, load, onMissing }: ImportRules): SchemaFile[] {
  const files = new Map<string, SchemaFile | undefined>(given.map((file) => [file.proto.name, file]));

  function* importsOf(file: SchemaFile): Iterable<SchemaFile> {
    for (const [index, name] of file.proto.dependency.entries()) {
      const isNew = !files.has(name);
      if (isNew) files.set(name, load?.(name) ?? builtInFile(name));
      const imported = files.get(name);
      if (imported) yield imported;
      if (imported || lenient || !isNew) continue;
      const error = fault({ file, proto: file.proto }, index, notFound([name], file, given), "missing-import");
      if (!onMissing) throw error;
      onMissing(name, error);
    }
  }

  return inOrder(given, importsOf, (chain, file) => {
    if (lenient) return;
    const names = [...chain.slice(chain.indexOf(file)), file].map(({ proto }) => proto.name);
    const last = chain[chain.length - 1];
    const shown = names.length > 10 ? [...names.slice(0, 5), "...", ...names.slice(-4)] : names;
    const index = last.proto.dependency.indexOf(file.proto.name);
    throw fileFault(last, index, `the imports go in a circle: ${shown.join(" -> ")}`);
  });
}

/** Adds the files that only options need. One that is missing is reported when an option's name is not found. */
export function withOptionImports(
  files: readonly SchemaFile[],
  { root, lenient }: Symbols,
  load?: LoadFile,
): SchemaFile[] {
  const names = new Set(files.flatMap(({ proto }) => proto.optionDependency));
  // Some servers send extensions without the file that they extend.
  if (lenient && !symbolNamed(root, "google.protobuf.FileOptions")) names.add("google/protobuf/descriptor.proto");
  for (const { proto } of files) names.delete(proto.name);
  const added = [...names].flatMap((name) => load?.(name) ?? builtInFile(name) ?? []);
  return added.length > 0 ? withImports([...files, ...added], { lenient: true, load }) : [...files];
}

/** The error message for imports that were not found, with a likely fix. */
export function notFound(missing: readonly string[], importer: SchemaFile, given: readonly SchemaFile[]): string {
  const advice = importer.source ? "" : "; make the set with protoc --include_imports";
  if (missing.length > 1) {
    const more = missing.length > 10 ? ` and ${missing.length - 10} more` : "";
    return `the imports ${missing.slice(0, 10).map(quote).join(", ")}${more} were not found${advice}`;
  }
  const [name] = missing;
  const names = [...given.filter((file) => file !== importer).map(({ proto }) => proto.name), ...builtInFileNames()];
  const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1).replace(/\.proto$/, "");
  const [base] = nearest(baseOf(name), names.map(baseOf));
  const meant = names.find((known) => baseOf(known) === base);
  return `the import ${quote(name)} was not found${didYouMean(meant) || advice}`;
}
