// Checks the arguments of the tools, so that a wrong one gets an error that names it.

import { type ByteInput, toBytes } from "../bytes/view.ts";
import { isCodec, isEnumeration } from "../codec/reflect.ts";
import type { Codec, DecodeOptions } from "../codec/types.ts";
import { describe, kindOf } from "../support/describe.ts";
import { checkLimit, checkOptions } from "../support/options.ts";
import { WireError } from "../wire/error.ts";
import { MAX_DEPTH } from "../wire/limits.ts";
import { readFields } from "../wire/read-fields.ts";
import { isMessage } from "../wire/scan.ts";
import { InspectError, invalidOption } from "./error.ts";
import { withBigints } from "./with-bigints.ts";

/** The option that gives an inspecting function the message's type. */
export interface TypeOptions {
  /** The message's codec. */
  type?: Codec;
}

/** The options of a tool that decodes its input when it has a codec. */
export const DECODING_OPTIONS = ["type", "maxDepth", "maxFields", "allowPartial"];

/** Rejects a misspelt option. A value that is not an object, such as the index that `map` passes, means no options. */
export function readOptions<Options extends object>(
  options: Options | undefined,
  names: readonly string[],
): Partial<Options> {
  checkOptions(options, names, invalidOption);
  return typeof options === "object" && options !== null ? options : {};
}

/** The options of a tool that takes its codec either as an argument before them, or as their `type`. */
export function readTypeAndOptions<Options extends TypeOptions & DecodeOptions>(
  typeOrOptions: Codec | Options | undefined,
  later: Options | undefined,
  names: readonly string[],
): Partial<Options> & { maxDepth: number } {
  const isOptions = later === undefined && looksLikeOptions(typeOrOptions);
  const positional = isOptions ? undefined : checkType(typeOrOptions || undefined);
  const given = isOptions ? (typeOrOptions as Options) : later;
  // If the codec came as an argument, a key such as `types` must not be reported as a typo for `type`.
  const options = readOptions(given, positional ? names.filter((name) => name !== "type") : names);
  if (positional && isCodec(options.type) && options.type !== typeOrOptions) {
    throw invalidOption("there are two types, one as an argument and one in the options");
  }
  if (names.includes("maxFields")) readLimit("maxFields", options.maxFields ?? 0);
  const known = Object.fromEntries(names.map((name) => [name, options[name as keyof Options]]));
  const type = positional ?? checkType(options.type);
  return { ...(known as Partial<Options>), type, maxDepth: readLimit("maxDepth", options.maxDepth ?? MAX_DEPTH) };
}

/** False for a schema, an enumeration or an incomplete codec, so that `checkType` rejects them. */
function looksLikeOptions(value: unknown): boolean {
  if (kindOf(value) !== "Object" || isCodec(value) || isEnumeration(value)) return false;
  return !["fields", "encode", "findMessage"].some((key) => key in (value as object));
}

/** Returns the codec that a tool is to use, in which every 64-bit integer is a bigint. */
export function checkType(type: unknown): Codec | undefined {
  if (type === undefined || type === null) return undefined;
  const isWhole = isCodec(type) && typeof type.decode === "function" && typeof type.encode === "function";
  if (isWhole && typeof type.name === "string" && Array.isArray(type.fields)) return withBigints(type);
  throw invalidOption(`expected a codec as the type, such as schema.message("Name"), found ${describe(type)}`);
}

export function readLimit(name: string, value: unknown): number {
  if (typeof value === "number" || typeof value === "string") return checkLimit(name, Number(value), invalidOption);
  throw invalidOption(`${name} must be a number, found ${describe(value)}`);
}

export function checkText(text: unknown): string {
  if (typeof text === "string") return text;
  throw new InspectError("invalid-text", `expected text, found ${describe(text)}`);
}

/** Returns the bytes if they are a valid message. Otherwise it throws a `WireError` that calls the input `name`. */
export function checkMessage(
  name: string,
  input: ByteInput,
  { type, ...options }: TypeOptions & DecodeOptions = {},
): Uint8Array {
  const bytes = toBytes(input);
  const { maxDepth } = options;
  try {
    if (!isMessage(bytes, 0, bytes.length, maxDepth)) readFields(bytes, { maxDepth });
    type?.decode(bytes, options);
    return bytes;
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const { code, reason, offset, path, limit } = error;
    throw new WireError(code, `${name} is not a valid ${type?.name ?? "message"}: ${reason}`, offset, path, limit);
  }
}
