// The rules that protoc checks once types are known. They hold for descriptors as they do for `.proto` text.
import { quote } from "../../support/printable.ts";
import { EDITION_2023, EDITIONS, editionOf } from "../descriptor.ts";
import { type Declaration, fileFault, type SchemaFile } from "../link/symbols.ts";
import { checkEnum } from "./enum.ts";
import { checkField } from "./field.ts";
import { checkMessage } from "./message.ts";
import { checkFileOptions, checkOptionsOf, isLite } from "./options.ts";

export function checkRules(files: readonly SchemaFile[], declarations: readonly Declaration[]): void {
  const liteFiles = new Set(files.filter(isLite).map(({ proto }) => proto.name));
  for (const file of files) {
    checkSyntax(file);
    checkImports(file, liteFiles);
    checkFileOptions(file);
  }
  for (const symbol of declarations) {
    if (symbol.kind === "message") checkMessage(symbol);
    else if (symbol.kind === "enum") checkEnum(symbol);
    else if (symbol.kind === "field") checkField(symbol);
    checkOptionsOf(symbol);
  }
}

/** Refuses an unknown syntax, which would otherwise be treated as proto2. */
function checkSyntax(file: SchemaFile): void {
  const { syntax = "" } = file.proto;
  const refuse = (problem: string): Error => fileFault(file, "syntax", problem);
  if (!/^(|proto2|proto3|editions)$/.test(syntax)) throw refuse(`there is no syntax ${quote(syntax)}`);
  if (syntax === "editions" && editionOf(file.proto) < EDITION_2023) {
    throw refuse(`expected one of the editions ${Object.keys(EDITIONS).join(", ")}`);
  }
}

function checkImports(file: SchemaFile, liteFiles: ReadonlySet<string>): void {
  const { dependency, optionDependency, publicDependency, weakDependency } = file.proto;
  const refuse = (index: number, problem: string): Error => fileFault(file, index, problem);
  const seen = new Set<string>();
  for (const [index, name] of [...dependency, ...optionDependency].entries()) {
    if (seen.has(name)) throw refuse(index, `${quote(name)} is imported twice`);
    if (liteFiles.has(name) && !isLite(file) && index < dependency.length) {
      throw refuse(index, `${quote(name)} is optimized for LITE_RUNTIME, so only such a file can import it`);
    }
    seen.add(name);
  }
  for (const index of [...publicDependency, ...weakDependency]) {
    if (dependency[index] === undefined) throw refuse(index, `there is no import ${index} to be public or weak`);
  }
}
