// Which standard options and features may be set where.
import { descriptorType } from "../../wkt/built-in/codecs.ts";
import { EDITION_2023, EDITION_2024, editionOf, FIELD_TYPES, type HasOptions, REPEATED } from "../descriptor.ts";
import { IMPLICIT, LEGACY_REQUIRED, mapParts, PACKED } from "../link/features.ts";
import { type Declaration, type FieldSymbol, fault, fileFault, type SchemaFile } from "../link/symbols.ts";

const LITE_RUNTIME = 3;

/** What each feature may be set on, besides a file. A feature that is not listed may be set on anything. */
const TARGETS: Record<string, string[] | undefined> = {
  fieldPresence: ["field"],
  enumType: ["enum"],
  repeatedFieldEncoding: ["field"],
  utf8Validation: ["field"],
  messageEncoding: ["field"],
  jsonFormat: ["message", "enum"],
  defaultSymbolVisibility: [],
};

/** The first edition that has each of the later features. */
const SINCE: Record<string, number | undefined> = {
  enforceNamingStyle: EDITION_2024,
  defaultSymbolVisibility: EDITION_2024,
  enforceProtoLimits: EDITION_2024 + 1,
};

export function isLite({ proto }: SchemaFile): boolean {
  return proto.options?.optimizeFor === LITE_RUNTIME;
}

export function checkFileOptions(file: SchemaFile): void {
  const problem = featureProblem("file", file.proto, file) ?? fileProblem(file);
  if (problem) throw fileFault(file, "options", problem);
}

export function checkOptionsOf(symbol: Declaration): void {
  if (!symbol.proto.options) return;
  // A map's key and value carry a copy of its features.
  if (symbol.parent.kind === "message" && symbol.parent.proto.options?.mapEntry) return;
  let problem = featureProblem(symbol.kind, symbol.proto, symbol.file);
  if (symbol.kind === "field") problem ??= fieldProblem(symbol) ?? fieldFeatureProblem(symbol);
  if (problem) throw fault(symbol, "name", problem);
}

function featureProblem(kind: string, { options }: HasOptions, file: SchemaFile): string | undefined {
  if (!options?.features) return undefined;
  for (const { key, name } of descriptorType("FeatureSet").fields) {
    const value = options.features[key];
    if (value === undefined) continue;
    if (editionOf(file.proto) < (SINCE[key] ?? EDITION_2023)) return `features.${name} needs a later edition`;
    if (value === 0) return `features.${name} cannot be set to its unknown value`;
    const targets = TARGETS[key];
    if (kind !== "file" && targets && !targets.includes(kind)) {
      return `features.${name} goes on a ${["file", ...targets].join(" or ")}, and not on this ${kind}`;
    }
  }
  return undefined;
}

function fileProblem({ proto }: SchemaFile): string | undefined {
  const { features, javaStringCheckUtf8, javaMultipleFiles } = proto.options ?? {};
  const edition = editionOf(proto);
  if (features?.fieldPresence === LEGACY_REQUIRED) return "LEGACY_REQUIRED goes on a field, and not on a file";
  if (javaStringCheckUtf8 && edition >= EDITION_2023) return "editions have no java_string_check_utf8";
  if (javaMultipleFiles !== undefined && edition >= EDITION_2024) return "edition 2024 has no java_multiple_files";
  return undefined;
}

function typeOf({ proto }: FieldSymbol): string {
  return FIELD_TYPES[proto.type ?? 0];
}

function isPackable(field: FieldSymbol): boolean {
  return field.proto.label === REPEATED && !/string|bytes|message|group/.test(typeOf(field));
}

function fieldProblem(field: FieldSymbol): string | undefined {
  const { packed, features, lazy, unverifiedLazy, jstype, ctype } = field.proto.options ?? {};
  if ((packed || features?.repeatedFieldEncoding === PACKED) && !isPackable(field)) {
    return "only repeated numbers, bools and enums can be packed";
  }
  if ((lazy || unverifiedLazy) && typeOf(field) !== "message") return "only a message field can be lazy";
  if (jstype && !typeOf(field).endsWith("64")) return "only a 64-bit integer can have a jstype";
  if (ctype !== undefined && editionOf(field.file.proto) >= EDITION_2024) return "edition 2024 has no ctype";
  return undefined;
}

function fieldFeatureProblem(field: FieldSymbol): string | undefined {
  const { label, oneofIndex, extendee, options } = field.proto;
  const { fieldPresence, repeatedFieldEncoding, utf8Validation, messageEncoding } = options?.features ?? {};
  const parts = mapParts(field);
  const isMessage = field.target?.kind === "message";
  if (fieldPresence && (label === REPEATED || oneofIndex !== undefined || extendee)) {
    return "a repeated field, a member of a oneof and an extension cannot set features.field_presence";
  }
  if (fieldPresence === IMPLICIT && isMessage) return "a message field always has presence";
  if (repeatedFieldEncoding && label !== REPEATED) return "only a repeated field can set its repeated_field_encoding";
  if (utf8Validation && !(parts ?? [field]).some((part) => typeOf(part) === "string")) {
    return "only a field that holds strings can set features.utf8_validation";
  }
  if (messageEncoding && (!isMessage || parts)) return "only a message field can set features.message_encoding";
  return undefined;
}
