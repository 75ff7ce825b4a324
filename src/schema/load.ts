import type { ByteInput } from "../bytes/view.ts";
import { invalidOption, SchemaError } from "../formats/error.ts";
import { describe, kindOf } from "../support/describe.ts";
import { checkFunction, checkOptions } from "../support/options.ts";
import { quote } from "../support/printable.ts";
import { builtInFile, builtInFileOf } from "./built-in/files.ts";
import { INT64_MODES, type Int64Mode } from "./codecs.ts";
import type { FileProto, MessageProto } from "./descriptor.ts";
import { decodeFiles } from "./descriptor-set.ts";
import { withImports } from "./link/imports.ts";
import type { SchemaFile } from "./link/symbols.ts";
import { parseFile } from "./proto/file.ts";
import { repairMessage } from "./repair-protobufjs.ts";
import { Schema } from "./schema.ts";

/** The option that lets a schema load without some of its imports. */
export interface MissingImportOptions {
  /**
   * Allows missing imports, such as files that only declare options. It is called once for each missing file. A
   * reference to a type that cannot be found is still an error.
   */
  onMissingImport?: (name: string, warning: SchemaError) => void;
}

/** The option that chooses what a schema's 64-bit integers decode as. */
export interface Int64Options {
  /**
   * The default is "bigint". "number" refuses a value that is not a safe integer. "jstype" gives strings for fields with
   * `[jstype = JS_STRING]`, numbers for JS_NUMBER, and bigints for the rest. Well-known types always have bigints.
   */
  int64?: Int64Mode;
}

/** Options for `parseProto`. */
export interface ParseProtoOptions extends MissingImportOptions, Int64Options {
  /** Called for an imported file that was not passed in. Return its text, or undefined if it does not exist. */
  readImport?: (name: string) => string | undefined;
}

/** Options for `loadDescriptorSet`. */
export interface LoadDescriptorSetOptions extends MissingImportOptions, Int64Options {
  /**
   * Accepts descriptors that lack imports or break protobuf's rules, as those from gRPC reflection often do. A missing
   * message type is then an error only when a field of that type occurs in a message.
   */
  lenient?: boolean;
}

/** Matches a path passed by mistake: a `.proto` file name, or one word with a slash that does not start a comment. */
const PATH = /^(?!\/[/*])(?=[^\n;{}]*$)(.*\.proto|[^\s/\\]*[/\\]\S*)$/i;
const USE_LOADER = '; to read files, use loadProto from "barewire/node"';

/**
 * Parses `.proto` text into a schema. Pass the text of one file, or an object that maps import names to texts. The
 * well-known types are built in. Throws a `SchemaError` with the file, line and column of a mistake.
 * @example parseProto({ "a.proto": 'syntax = "proto3"; message A { string name = 1; }' }).message("A")
 */
export function parseProto(source: string | Readonly<Record<string, string>>, options?: ParseProtoOptions): Schema {
  checkOptions(options, ["readImport", "onMissingImport", "int64"], invalidOption);
  const readImport = options?.readImport;
  if (readImport && typeof readImport !== "function") throw invalidOption("readImport must be a function");
  if (typeof source !== "string" && kindOf(source) !== "Object") {
    const problem = `expected .proto text, or an object of texts by file name, found ${describe(source)}`;
    throw new SchemaError("invalid-proto", /^(Array|URL)$/.test(kindOf(source)) ? problem + USE_LOADER : problem);
  }
  if (typeof source === "string" && PATH.test(source.trim())) {
    throw new SchemaError("invalid-proto", `expected .proto text, found the path ${quote(source)}${USE_LOADER}`);
  }
  const texts = typeof source === "string" ? { "schema.proto": source } : source;
  const files = Object.entries(texts).map(([name, text]) => parseFile(name, text));
  const load = (name: string): SchemaFile | undefined => {
    const text = readImport?.(name);
    return text === undefined ? undefined : parseFile(name, text);
  };
  return linkStrictly(files, options, load);
}

/**
 * Loads a schema from an encoded `FileDescriptorSet`, as `protoc --include_imports -o` writes it.
 * @example loadDescriptorSet(await readFile("shop.binpb")).message("Order")
 */
export function loadDescriptorSet(bytes: ByteInput, options?: LoadDescriptorSetOptions): Schema {
  checkOptions(options, ["lenient", "onMissingImport", "int64"], invalidOption);
  const given = decodeFiles(bytes);
  if (!options?.lenient) return linkStrictly(given, options);
  for (const { proto } of given) proto.messageType.forEach(repairMessage);
  // Servers leave out the well-known files, or send them under other names. A file that they do send is preferred.
  const needed = new Set(given.flatMap(({ proto }) => typeNamesIn(proto)).map(builtInFileOf));
  for (const { proto } of given) needed.delete(proto.name);
  const builtIn = [...needed].flatMap((name) => (name && builtInFile(name)) || []);
  return new Schema(withImports([...given, ...builtIn], { lenient: true }), true, undefined, int64ModeOf(options));
}

function linkStrictly(
  given: readonly SchemaFile[],
  options: (MissingImportOptions & Int64Options) | undefined,
  load?: (name: string) => SchemaFile | undefined,
): Schema {
  const warn = options?.onMissingImport;
  checkFunction("onMissingImport", warn, invalidOption);
  const int64 = int64ModeOf(options);
  const missing = new Map<string, SchemaError>();
  const schema = new Schema(
    withImports(given, { load, onMissing: warn && missing.set.bind(missing) }),
    false,
    load,
    int64,
  );
  // The warnings wait until linking has succeeded, which shows that no type needs the missing files.
  for (const [name, warning] of missing) warn?.(name, warning);
  return schema;
}

function int64ModeOf(options: Int64Options | undefined): Int64Mode {
  const int64 = options?.int64 ?? "bigint";
  if (INT64_MODES.includes(int64)) return int64;
  throw invalidOption('int64 must be "bigint", "string", "number" or "jstype"');
}

function typeNamesIn({ messageType, service }: FileProto): string[] {
  const inMessage = ({ field, nestedType }: MessageProto): (string | undefined)[] => [
    ...field.map(({ typeName }) => typeName),
    ...nestedType.flatMap(inMessage),
  ];
  const inMethods = service.flatMap(({ method }) => method).flatMap((method) => [method.inputType, method.outputType]);
  return [...messageType.flatMap(inMessage), ...inMethods].map((name = "") => name.replace(/^\./, ""));
}
