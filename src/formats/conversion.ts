// The options and limits that `toJson`, `fromJson`, `toText` and `fromText` share.

import { type FieldLimitOptions, maxFieldsOf, tooManyFields } from "../codec/limits.ts";
import { emptyValueIn, type Plan } from "../codec/plan.ts";
import { isCodec } from "../codec/reflect.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { describe } from "../support/describe.ts";
import { checkLimit, checkOptions } from "../support/options.ts";
import { type DepthOptions, MAX_DEPTH } from "../wire/limits.ts";
import { invalidOption, SchemaError } from "./error.ts";
import { checkTypeList, type TypeList } from "./types-option.ts";

/** Finds messages by their full names. A `Schema` is one. */
export interface MessageFinder {
  findMessage(fullName: string): Codec | undefined;
}

/** The options that printing JSON shares with parsing JSON and text format. */
export interface FormatOptions extends DepthOptions, FieldLimitOptions {
  /** The types that an Any may hold, besides the well-known ones and those of the codec's own schema. */
  types?: MessageFinder | TypeList;
}

/** Options for `fromText`, which `fromJson` also takes. */
export interface ParseOptions extends FormatOptions {
  /** Skips fields that the type does not have, instead of throwing. In JSON, also skips unknown enum names. */
  ignoreUnknownFields?: boolean;
  /** Accepts a message that lacks a required field. */
  allowPartial?: boolean;
  /**
   * Encodes the content of each Any with sorted maps. A later `encode` cannot do that, as the content is bytes by then.
   */
  deterministic?: boolean;
}

export const FORMAT_OPTIONS = ["maxDepth", "maxFields", "types"];
export const PARSE_OPTIONS = ["maxDepth", "maxFields", "types", "ignoreUnknownFields", "allowPartial", "deterministic"];

/** The checked options of one call. */
export interface Conversion extends FormatOptions {
  /** The codec of the outermost message. */
  root: Codec;
  maxDepth: number;
}

export interface Parsing extends Conversion, Omit<ParseOptions, "maxDepth"> {
  maxFields: number;
  fieldCount: number;
}

export function checkCodec(type: unknown): Codec {
  if (isCodec(type)) return type;
  throw invalidOption(`expected a codec as the first argument, found ${describe(type)}`);
}

export function startConversion<Options extends FormatOptions>(
  type: unknown,
  options: Options | undefined,
  names: readonly string[],
): Options & Conversion {
  if (options === undefined) return { root: checkCodec(type), maxDepth: MAX_DEPTH } as Options & Conversion;
  checkOptions(options, names, invalidOption, isForOtherUse);
  const types = names.includes("types") ? options?.types : undefined;
  if (types !== undefined && types !== null && !isFinder(types)) checkTypeList(types, invalidOption);
  if (names.includes("maxFields")) maxFieldsOf(options, 0, invalidOption);
  const maxDepth = checkLimit("maxDepth", options?.maxDepth ?? MAX_DEPTH, invalidOption);
  // Each option is read by its name, as a spread would miss getters and inherited defaults.
  const given = {} as Options;
  for (const name of names as readonly (keyof Options)[]) if (options) given[name] = options[name];
  return Object.assign(given, { root: checkCodec(type), maxDepth });
}

export function isFinder(types: unknown): types is MessageFinder {
  return typeof (types as MessageFinder | undefined)?.findMessage === "function";
}

/** `type` and `intent` are common in shared options. Each is a typo only if its value fits `types` or `indent`. */
function isForOtherUse(key: string, value: unknown): boolean {
  const fitsTypes = Array.isArray(value) ? value.every(isCodec) : isFinder(value);
  return (key === "type" && !fitsTypes) || (key === "intent" && typeof value !== "number");
}

export function startParsing<Options extends ParseOptions>(
  type: unknown,
  inputLength: number,
  options: Options | undefined,
  names: readonly string[],
): Options & Parsing {
  const conversion = startConversion(type, options, names);
  return Object.assign(conversion, { maxFields: maxFieldsOf(options, inputLength, invalidOption), fieldCount: 0 });
}

/** Makes a message with its defaults, which count towards `maxFields` as they do in `decode`. */
export function newMessage(parsing: Parsing, { slotsWithDefaults }: Plan): AnyMessage {
  parsing.fieldCount += slotsWithDefaults.length;
  if (parsing.fieldCount > parsing.maxFields) {
    const { reason, limit } = tooManyFields(parsing.maxFields);
    throw new SchemaError("too-large", reason, {}, limit);
  }
  const message: AnyMessage = {};
  for (const slot of slotsWithDefaults) message[slot.property] = emptyValueIn(slot);
  return message;
}
