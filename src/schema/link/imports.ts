import { nearest } from "../../support/nearest.ts";
import { inOrder } from "../../support/order.ts";
import { quote } from "../../support/printable.ts";
import { builtInFile, builtInFileNames } from "../built-in/files.ts";
import { fault, type SchemaFile } from "./symbols.ts";

/** The given files and all that they import, each after its imports. `load` is asked before the built-in files. */
export function withImports(
  given: readonly SchemaFile[],
  lenient: boolean,
  load?: (name: string) => SchemaFile | undefined,
): SchemaFile[] {
  const files = new Map<string, SchemaFile | undefined>(given.map((file) => [file.proto.name, file]));

  function* importsOf(file: SchemaFile): Iterable<SchemaFile> {
    for (const [index, name] of file.proto.dependency.entries()) {
      if (!files.has(name)) files.set(name, load?.(name) ?? builtInFile(name));
      const imported = files.get(name);
      if (imported) yield imported;
      else if (!lenient) throw fault({ file, proto: file.proto }, index, missing(name, file, given), "missing-import");
    }
  }

  return inOrder(given, importsOf, (chain, file) => {
    if (lenient) return;
    const names = [...chain.slice(chain.indexOf(file)), file].map(({ proto }) => proto.name);
    const last = chain[chain.length - 1];
    const shown = names.length > 10 ? [...names.slice(0, 5), "...", ...names.slice(-4)] : names;
    throw fault(
      { file: last, proto: last.proto },
      last.proto.dependency.indexOf(file.proto.name),
      `the imports go in a circle: ${shown.join(" -> ")}`,
    );
  });
}

function missing(name: string, importer: SchemaFile, given: readonly SchemaFile[]): string {
  const names = [...given.filter((file) => file !== importer).map(({ proto }) => proto.name), ...builtInFileNames()];
  const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  const [base] = nearest(
    baseOf(name).replace(/\.proto$/, ""),
    names.map((known) => baseOf(known).replace(/\.proto$/, "")),
  );
  const meant = names.find((known) => baseOf(known).replace(/\.proto$/, "") === base);
  let hint = importer.source ? "" : "; make the set with protoc --include_imports";
  if (meant) hint = `; did you mean "${meant}"?`;
  return `the import ${quote(name)} was not found${hint}`;
}
