// The option `types`, where it is not a schema: a list of codecs, a generated module, or that module's values.
import { isEnumeration } from "../codec/reflect.ts";
import type { Codec, Enumeration } from "../codec/types.ts";
import { describe, kindOf } from "../support/describe.ts";
import type { Refuse } from "../support/options.ts";

type GeneratedService = { readonly [method: string]: { readonly request: Codec } };
// With a call signature here, TypeScript could not infer `name` in `types: { findMessage: (name) => ... }`.
type GeneratedExport = Codec | Enumeration | GeneratedService | CallableFunction;

/** Codecs in a list or in a module. The enums, services and functions that a generated module also has are skipped. */
export type TypeList = readonly GeneratedExport[] | { readonly [name: string]: GeneratedExport };

/** Unlike `isCodec`, this is not misled by a service with a method named "decode". */
export function isMessageType(value: unknown): value is Codec {
  return typeof (value as Codec | undefined)?.decode === "function";
}

export function isGeneratedExport(value: unknown): boolean {
  if (isMessageType(value) || isEnumeration(value) || typeof value === "function") return true;
  return kindOf(value) === "Object" && Object.values(value as GeneratedService).every((method) => method?.request);
}

/** Throws unless `types` is a `TypeList`. A module that has a codec may export anything else beside it. */
export function checkTypeList(types: unknown, refuse: Refuse): void {
  let found = describe(types);
  if (Array.isArray(types)) {
    const index = types.findIndex((item) => !isGeneratedExport(item));
    if (index < 0) return;
    found = `${describe(types[index])} at index ${index}`;
  } else if (!isMessageType(types)) {
    const values = Object.values(types as object);
    const mayBeModule = values.length > 0 || kindOf(types) === "Module";
    if (values.some(isMessageType) || (mayBeModule && values.every(isGeneratedExport))) return;
  }
  throw refuse(`types must be a schema or a list of codecs, or a generated module, found ${found}`);
}
