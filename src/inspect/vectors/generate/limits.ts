// What the implementation under test can hold in each field.
import { entryTypeOf, type MessageType } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { describe } from "../../../support/describe.ts";
import { readOptions } from "../../arguments.ts";
import { invalidOption } from "../../error.ts";
import { FT_IGNORE, FT_INLINE, type NanopbOptions, type NanopbRule, readNanopbOptions } from "./nanopb-options.ts";

/** Options for `makeVectors`. Where two limits apply to a field, the lower one counts. */
export interface MakeVectorsOptions {
  /** The most bytes in a string or bytes value. */
  maxLength?: number;
  /** The most items in a repeated field, or entries in a map. */
  maxItems?: number;
  /** The text of a nanopb `.options` file, which gives limits field by field. */
  nanopbOptions?: string;
}

/** For a map, all but the count describe its values. */
export interface FieldLimits {
  maxLength: number;
  maxItems: number;
  isFixedLength: boolean;
  isFixedCount: boolean;
  /** Set for an integer that is kept in fewer bits than its type has. */
  bits?: number;
  isIgnored: boolean;
}

export class Limits {
  readonly maxLength: number;
  private readonly maxItems: number;
  private readonly rules: NanopbRule[];
  private readonly known = new Map<FieldInfo, FieldLimits>();

  constructor(options: MakeVectorsOptions | undefined) {
    const { maxLength, maxItems, nanopbOptions } = readOptions(options, ["maxLength", "maxItems", "nanopbOptions"]);
    const text = nanopbOptions ?? "";
    if (typeof text !== "string") {
      throw invalidOption(`nanopbOptions must be the text of a .options file, found ${describe(text)}`);
    }
    this.maxLength = readCount("maxLength", maxLength);
    this.maxItems = readCount("maxItems", maxItems);
    this.rules = readNanopbOptions(text);
  }

  of(type: MessageType, field: FieldInfo): FieldLimits {
    const limits = this.known.get(field) ?? this.find(type, field);
    this.known.set(field, limits);
    return limits;
  }

  private find(type: MessageType, field: FieldInfo): FieldLimits {
    const name = field.name.startsWith("[") ? field.name.slice(1, -1) : `${type.name}.${field.name}`;
    const options = this.optionsOf(type, name);
    const maxItems = Math.min(this.maxItems, options.max_count ?? Infinity);
    const isFixedCount = field.label === "repeated" && options.fixed_count === 1 && options.max_count !== undefined;
    if (isFixedCount && maxItems !== options.max_count) {
      throw invalidOption(`${name} has a fixed count of ${options.max_count}, which is over the limit of ${maxItems}`);
    }
    const oneof = field.oneof?.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const isInIgnoredOneof = oneof !== undefined && this.optionsOf(type, `${type.name}.${oneof}`).type === FT_IGNORE;
    const isIgnored = options.type === FT_IGNORE || isInIgnoredOneof;
    if (field.keyType) {
      const entry = entryOf(type, field);
      return { ...this.of(entry, entry.fields[1]), maxItems, isIgnored };
    }

    let size = options.max_size ?? Infinity;
    // The max_size of a string includes its NUL.
    if (field.type === "string") size = options.max_length ?? Math.max(size - 1, 0);
    const maxLength = Math.min(this.maxLength, size);
    const isInline = options.fixed_length === 1 || options.type === FT_INLINE;
    const isFixedLength = field.type === "bytes" && isInline && size < Infinity;
    if (isFixedLength && maxLength < size) {
      throw invalidOption(`${name} has a fixed length of ${size}, which is over the limit of ${maxLength}`);
    }
    const width = typeof field.type === "string" && field.type.includes("int") ? Number(field.type.slice(-2)) : 0;
    const bits = options.int_size && options.int_size < width ? options.int_size : undefined;
    return { maxLength, maxItems, isFixedLength, isFixedCount, bits, isIgnored };
  }

  /** A field's options override its message's, and those the file's. At each of these levels, later lines win. */
  private optionsOf(type: MessageType, name: string): NanopbOptions {
    const levels = [
      this.rules.filter(({ isForFile }) => isForFile),
      this.rules.filter(({ pattern }) => pattern.test(type.name)),
      this.rules.filter(({ pattern }) => pattern.test(name)),
    ];
    return Object.assign({}, ...levels.flat().map(({ options }) => options));
  }
}

/** The type of a map's entries, under the name that protoc gives it and that nanopb's patterns match. */
export function entryOf(type: MessageType, field: FieldInfo): MessageType {
  const name = field.name.replace(/(?:^_*|_+)(.?)/g, (_, letter) => letter.toUpperCase());
  return { name: `${type.name}.${name}Entry`, fields: entryTypeOf(type, field).fields };
}

function readCount(name: string, value: number | undefined): number {
  const count = value ?? Infinity;
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) return count;
  throw invalidOption(`${name} must be a whole number of 0 or more, found ${describe(value)}`);
}
