import { readText } from "../../formats/text/parse-scalar.ts";
import { quote } from "../../support/printable.ts";
import { readDottedName } from "../../syntax/literals.ts";
import {
  EDITION_2024,
  EDITIONS,
  editionOf,
  type FileProto,
  type MethodProto,
  type ServiceProto,
} from "../descriptor.ts";
import type { SchemaFile } from "../link/symbols.ts";
import { takeOptionStatement } from "./options.ts";
import { Source } from "./source.ts";
import { takeDeclaration } from "./types.ts";

/** Reads one `.proto` file into a descriptor. The names of types stay as they were written, until it is linked. */
export function parseFile(name: string, text: string): SchemaFile {
  const source = new Source(text, name);
  const proto: FileProto = {
    name,
    dependency: [],
    publicDependency: [],
    weakDependency: [],
    optionDependency: [],
    messageType: [],
    enumType: [],
    service: [],
    extension: [],
  };
  readHeader(source, proto);
  while (source.token) {
    if (source.token === "option") source.mark(proto, "options");
    if (source.take(";") || takeOptionStatement(source, proto, "File") || takeDeclaration(source, proto, 0)) continue;
    if (source.take("import")) {
      readImport(source, proto);
    } else if (source.take("service")) {
      proto.service.push(readService(source));
    } else if (source.token === "package") {
      readPackage(source, proto);
    } else if (/^(syntax|edition)$/.test(source.token)) {
      throw source.error(`${source.token} must be the file's first statement`);
    } else {
      throw source.expected("message, enum, service, extend, import, package or option");
    }
  }
  return { proto, source };
}

function readHeader(source: Source, file: FileProto): void {
  if (source.token !== "syntax" && source.token !== "edition") return;
  const keyword = source.next();
  source.expect("=");
  const { start } = source;
  const value = readText(source);
  if (keyword === "edition" && Object.hasOwn(EDITIONS, value)) {
    Object.assign(file, { syntax: "editions", edition: EDITIONS[value] });
  } else if (keyword === "syntax" && value === "proto3") {
    file.syntax = value;
  } else if (keyword !== "syntax" || value !== "proto2") {
    const known = keyword === "syntax" ? '"proto2" or "proto3"' : '"2023" or "2024"';
    throw source.error(`expected ${known}, found ${quote(value)}`, start);
  }
  source.expect(";");
  source.edition = editionOf(file);
}

function readPackage(source: Source, file: FileProto): void {
  if (file.package !== undefined) throw source.error("a file has only one package");
  source.next();
  source.mark(file, "package");
  file.package = readDottedName(source, "a package's name");
  source.expect(";");
}

function readImport(source: Source, file: FileProto): void {
  const index = file.dependency.length;
  const hasOptionImports = source.edition >= EDITION_2024;
  if (hasOptionImports && source.take("option")) {
    source.mark(file, index + file.optionDependency.length);
    file.optionDependency.push(readText(source));
  } else {
    if (file.optionDependency.length > 0) throw source.error("option imports go after all other imports");
    if (hasOptionImports && source.token === "weak") {
      throw source.error("edition 2024 has no weak imports: use import option");
    }
    if (source.take("public")) file.publicDependency.push(index);
    else if (source.take("weak")) file.weakDependency.push(index);
    source.mark(file, index);
    file.dependency.push(readText(source));
  }
  source.expect(";");
}

function readService(source: Source): ServiceProto {
  const service = source.named((name): ServiceProto => ({ name, method: [] }));
  source.block(() => {
    if (!takeOptionStatement(source, service, "Service")) service.method.push(readMethod(source));
  });
  return service;
}

function readMethod(source: Source): MethodProto {
  source.expect("rpc");
  const method = source.named((name): MethodProto => ({ name, inputType: "", outputType: "" }));
  readArgument(source, method, "inputType");
  source.expect("returns");
  readArgument(source, method, "outputType");
  if (source.take(";")) return method;
  if (source.token !== "{") throw source.expected("; or {");
  method.options = {};
  source.block(() => {
    if (!takeOptionStatement(source, method, "Method")) throw source.expected("option or }");
  });
  return method;
}

function readArgument(source: Source, method: MethodProto, type: "inputType" | "outputType"): void {
  source.expect("(");
  if (source.take("stream")) method[type === "inputType" ? "clientStreaming" : "serverStreaming"] = true;
  source.mark(method, type);
  method[type] = source.messageName();
  source.expect(")");
}
