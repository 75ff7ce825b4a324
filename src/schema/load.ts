import type { ByteInput } from "../bytes/view.ts";
import { invalidOption, SchemaError } from "../formats/error.ts";
import { describe, kindOf } from "../support/describe.ts";
import { checkOptions } from "../support/options.ts";
import { builtInFile, builtInFileOf } from "./built-in/files.ts";
import type { FileProto, MessageProto } from "./descriptor.ts";
import { decodeFiles } from "./descriptor-set.ts";
import { withImports } from "./link/imports.ts";
import type { SchemaFile } from "./link/symbols.ts";
import { parseFile } from "./proto/file.ts";
import { Schema } from "./schema.ts";

export interface ParseProtoOptions {
  /** Gives the text of an imported file that was not passed in, or undefined if there is none. */
  readImport?: (name: string) => string | undefined;
}

export interface LoadDescriptorSetOptions {
  /** For descriptors from reflection, which often lack imports. A missing type is an error only when a value of it is met. */
  lenient?: boolean;
}

/**
 * Parses and links `.proto` text: one file, or several under the names that imports use. The well-known types are built in.
 * @example parseProto({ "a.proto": 'syntax = "proto3"; message A { string name = 1; }' }).message("A")
 */
export function parseProto(source: string | Readonly<Record<string, string>>, options?: ParseProtoOptions): Schema {
  checkOptions(options, ["readImport"], invalidOption);
  const readImport = options?.readImport;
  if (readImport && typeof readImport !== "function") throw invalidOption("readImport must be a function");
  if (typeof source !== "string" && kindOf(source) !== "Object") {
    throw new SchemaError(
      "invalid-proto",
      `expected .proto text, or an object of texts by file name, found ${describe(source)}`,
    );
  }
  const texts = typeof source === "string" ? { "schema.proto": source } : source;
  const files = Object.entries(texts).map(([name, text]) => parseFile(name, text));
  const load = (name: string): SchemaFile | undefined => {
    const text = readImport?.(name);
    return text === undefined ? undefined : parseFile(name, text);
  };
  return new Schema(withImports(files, false, load), false);
}

/**
 * Links the files of a `google.protobuf.FileDescriptorSet`, such as `protoc -o` writes.
 * @example loadDescriptorSet(await readFile("shop.binpb")).message("Order")
 */
export function loadDescriptorSet(bytes: ByteInput, options?: LoadDescriptorSetOptions): Schema {
  checkOptions(options, ["lenient"], invalidOption);
  const given = decodeFiles(bytes);
  if (!options?.lenient) return new Schema(withImports(given, false), false);
  // Servers leave out the well-known files, or send them under other names. Whatever they do send comes first.
  const needed = new Set(given.flatMap(({ proto }) => typeNamesIn(proto)).map(builtInFileOf));
  for (const { proto } of given) needed.delete(proto.name);
  const builtIn = [...needed].flatMap((name) => (name && builtInFile(name)) || []);
  return new Schema(withImports([...given, ...builtIn], true), true);
}

function typeNamesIn({ messageType, service }: FileProto): string[] {
  const inMessage = ({ field, nestedType }: MessageProto): (string | undefined)[] => [
    ...field.map(({ typeName }) => typeName),
    ...nestedType.flatMap(inMessage),
  ];
  const inMethods = service.flatMap(({ method }) =>
    method.flatMap(({ inputType, outputType }) => [inputType, outputType]),
  );
  return [...messageType.flatMap(inMessage), ...inMethods].map((name = "") => name.replace(/^\./, ""));
}
