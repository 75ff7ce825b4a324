import type { SchemaError } from "../../formats/error.ts";
import { didYouMean, nearest } from "../../support/nearest.ts";
import { inOrder } from "../../support/order.ts";
import { quote } from "../../support/printable.ts";
import { builtInFile, builtInFileNames } from "../built-in/files.ts";
import { fault, fileFault, type SchemaFile } from "./symbols.ts";

interface ImportRules {
  /** Ignores imports that are missing or circular. */
  lenient?: boolean;
  /** Called for an import that was not given. It takes precedence over the built-in files. */
  load?: (name: string) => SchemaFile | undefined;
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
