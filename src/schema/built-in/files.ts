// The files under google/protobuf/ that any schema may import.
import { camelCase } from "../../support/camel-case.ts";
import { findBuiltIn } from "../../wkt/built-in/codecs.ts";
import { DESCRIPTOR } from "../../wkt/built-in/descriptor.ts";
import { WELL_KNOWN } from "../../wkt/built-in/well-known.ts";
import type { SchemaFile } from "../link/symbols.ts";
import { parseFile } from "../proto/file.ts";
import { LANGUAGE_FEATURES } from "./language-features.ts";

const TEXTS: Record<string, string> = { ...WELL_KNOWN, ...LANGUAGE_FEATURES, descriptor: DESCRIPTOR };

export function builtInFileNames(): string[] {
  return Object.keys(TEXTS).map(pathOf);
}

/** Parses the file anew for each call, as linking changes its descriptors. */
export function builtInFile(name: string): SchemaFile | undefined {
  const base = Object.keys(TEXTS).find((known) => pathOf(known) === name);
  if (!base) return undefined;
  const isProto3 = base in WELL_KNOWN;
  const header = `syntax = "proto${isProto3 ? 3 : 2}"; package ${base in LANGUAGE_FEATURES ? "pb" : "google.protobuf"};`;
  const file = parseFile(name, header + TEXTS[base]);
  // Code generators that are given our descriptors need to know where these types live in their language.
  if (!(base in LANGUAGE_FEATURES)) file.proto.options = isProto3 ? wellKnownOptions(base) : DESCRIPTOR_OPTIONS;
  return { ...file, builtIn: true };
}

/** The file that declares a type, given by its full name. */
export function builtInFileOf(typeName: string): string | undefined {
  const base = findBuiltIn(typeName)?.file;
  return base && pathOf(base);
}

function pathOf(base: string): string {
  return `google/protobuf/${base}.proto`;
}

const SHARED_OPTIONS = { javaPackage: "com.google.protobuf", objcClassPrefix: "GPB" };
const DESCRIPTOR_OPTIONS = {
  ...SHARED_OPTIONS,
  javaOuterClassname: "DescriptorProtos",
  goPackage: "google.golang.org/protobuf/types/descriptorpb",
  csharpNamespace: "Google.Protobuf.Reflection",
  optimizeFor: 1,
  ccEnableArenas: true,
};

function wellKnownOptions(base: string): object {
  return {
    ...SHARED_OPTIONS,
    javaOuterClassname: `${camelCase(`_${base}`)}Proto`,
    javaMultipleFiles: true,
    goPackage: `google.golang.org/protobuf/types/known/${base.replace("_", "")}pb`,
    csharpNamespace: "Google.Protobuf.WellKnownTypes",
    ccEnableArenas: ["any", "api", "source_context"].includes(base) ? undefined : true,
  };
}
