// The files under google/protobuf/ that any schema may import.
import type { Codec } from "../../codec/types.ts";
import { camelCase } from "../../formats/names.ts";
import { withImports } from "../link/imports.ts";
import type { SchemaFile } from "../link/symbols.ts";
import { parseFile } from "../proto/file.ts";
import { Schema } from "../schema.ts";
import { DESCRIPTOR } from "./descriptor.ts";
import { LANGUAGE_FEATURES } from "./language-features.ts";
import { WELL_KNOWN } from "./well-known.ts";

const TEXTS: Record<string, string> = { ...WELL_KNOWN, ...LANGUAGE_FEATURES, descriptor: DESCRIPTOR };
const schemas = /* @__PURE__ */ new Map<string, Schema>();

export const BUILT_IN_FILES = /* @__PURE__ */ Object.keys(TEXTS).map((base) => `google/protobuf/${base}.proto`);

/** A new copy each time, as linking writes into it. */
export function builtInFile(name: string): SchemaFile | undefined {
  if (!BUILT_IN_FILES.includes(name)) return undefined;
  const base = name.slice(16, -6);
  const isProto3 = base in WELL_KNOWN;
  const header = `syntax = "proto${isProto3 ? 3 : 2}"; package ${base in LANGUAGE_FEATURES ? "pb" : "google.protobuf"};`;
  const file = parseFile(name, header + TEXTS[base]);
  // Code generators that are given our descriptors need to know where these types live in their language.
  if (!(base in LANGUAGE_FEATURES)) file.proto.options = isProto3 ? wellKnownOptions(base) : DESCRIPTOR_OPTIONS;
  return { ...file, builtIn: true };
}

/** The file that declares a top-level type, given by its full name. */
export function builtInFileOf(typeName: string): string | undefined {
  const name = /^google\.protobuf\.(\w+)$/.exec(typeName)?.[1];
  const declares = (text: string): boolean => text.includes(`\nmessage ${name} `) || text.includes(`\nenum ${name} `);
  const base = name && [...Object.keys(WELL_KNOWN), "descriptor"].find((base) => declares(TEXTS[base]));
  return base && `google/protobuf/${base}.proto`;
}

export function builtInType(typeName: string): Codec | undefined {
  const name = builtInFileOf(typeName);
  if (!name) return undefined;
  const schema = schemas.get(name) ?? new Schema(withImports([builtInFile(name) as SchemaFile], false), false);
  schemas.set(name, schema);
  return schema.findMessage(typeName);
}

const descriptorTypes = /* @__PURE__ */ new Map<string, Codec>();

/** A message of descriptor.proto, by its short name. */
export function descriptorType(name: string): Codec {
  const type = descriptorTypes.get(name) ?? (builtInType(`google.protobuf.${name}`) as Codec);
  descriptorTypes.set(name, type);
  return type;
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
