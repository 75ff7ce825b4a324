// Makes codecs from linked descriptors, through the same declarations that `message()` takes.

import {
  type Declarations,
  enumeration,
  type Field,
  type FieldType,
  field,
  type OneofMembers,
  oneof,
} from "../codec/declare.ts";
import { MessageCodec } from "../codec/message.ts";
import type { Codec, DecodeAs, Enumeration, MapKeyType } from "../codec/types.ts";
import { SchemaError } from "../formats/error.ts";
import { parsedAs } from "../formats/scalars.ts";
import { cached } from "../support/cached.ts";
import { camelCase } from "../support/camel-case.ts";
import { MESSAGE_SET } from "../wire/message-set.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import { readDefault } from "./defaults.ts";
import { FIELD_TYPES, isScalar, TYPE_ENUM } from "./descriptor.ts";
import { allowsInvalidUtf8, isClosed, isGroup, isPacked, labelOf, mapParts } from "./link/features.ts";
import type { EnumSymbol, FieldSymbol, MessageSymbol } from "./link/symbols.ts";

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

export const INT64_MODES = ["bigint", "string", "number", "jstype"] as const;
/** What the 64-bit integers of a schema decode as. "jstype" follows each field's option of that name. */
export type Int64Mode = (typeof INT64_MODES)[number];

/** By the numbers of JS_NORMAL, JS_STRING and JS_NUMBER. */
const BY_JSTYPE = [undefined, "string", "number"] as const;

/** Makes each codec once, when it is first asked for. */
export class Codecs {
  constructor(
    private readonly find: (name: string) => Codec | undefined,
    private readonly int64: Int64Mode = "bigint",
  ) {}

  readonly message = cached((symbol: MessageSymbol): Codec => {
    const { options, reservedName } = symbol.proto;
    return new MessageCodec(symbol.name, this.declarations(symbol), {
      findMessage: this.find,
      reservedNames: new Set(reservedName),
      usesDecodeAs: this.int64 !== "bigint",
      messageSet: options?.messageSetWireFormat ? MESSAGE_SET : undefined,
    });
  });

  readonly enumeration = cached((symbol: EnumSymbol): Enumeration => {
    const values = Object.fromEntries(symbol.proto.value.map(({ name, number = 0 }) => [name, number]));
    return enumeration(symbol.name, values, { closed: isClosed(symbol) });
  });

  private declarations({ proto, fields, extensions }: MessageSymbol): Declarations {
    const declarations: Declarations = {};
    const oneofs = new Map<object, OneofMembers>();
    const taken = new Set(["__proto__"]);
    const keyFor = (name: string): string => {
      let key = camelCase(name);
      if (taken.has(key)) key = name;
      while (taken.has(key)) key += "$";
      taken.add(key);
      return key;
    };
    for (const symbol of fields) {
      const { name, jsonName, oneofIndex = -1, proto3Optional } = symbol.proto;
      const declared = this.field(symbol, name, jsonName === camelCase(name) ? undefined : jsonName);
      const parent = proto3Optional || declared.label !== "optional" ? undefined : proto.oneofDecl[oneofIndex];
      if (parent && !oneofs.has(parent)) {
        oneofs.set(parent, {});
        declarations[keyFor(parent.name)] = oneof(oneofs.get(parent) as OneofMembers);
      }
      ((parent && oneofs.get(parent)) ?? declarations)[keyFor(name)] = declared as OneofMembers[string];
    }
    for (const symbol of extensions) declarations[`[${symbol.name}]`] = this.field(symbol, `[${symbol.name}]`);
    return declarations;
  }

  /** Builds the object that `field()`, `map()` and the others return. Calling them would slow large schemas. */
  private field(symbol: FieldSymbol, name: string, jsonName?: string): Field {
    const [key, value = symbol] = mapParts(symbol) ?? [];
    const type = this.typeOf(value);
    const label = key ? "map" : labelOf(symbol);
    const declared: Writable<Field> = { name, number: symbol.proto.number, type, label };
    if (jsonName !== undefined) declared.jsonName = jsonName;
    if (key) declared.keyType = this.typeOf(key) as MapKeyType;
    if ((type === "string" || declared.keyType === "string") && allowsInvalidUtf8(symbol)) declared.lenientUtf8 = true;
    const decodeAs = this.decodeAsOf(symbol, declared);
    if (decodeAs) declared.decodeAs = decodeAs;
    if (key) return declared;
    if (typeof type === "function" && isGroup(symbol)) declared.group = true;
    if (label === "repeated" && !isPacked(symbol)) declared.packed = false;
    const enumType = typeof type === "object" ? (type as Enumeration) : undefined;
    const declaredDefault = typeof type === "function" ? undefined : readDefault(symbol.proto, enumType);
    if (declaredDefault === undefined) return declared;
    const refuse = (problem: string): Error =>
      new SchemaError("invalid-option", `the default does not fit a number: ${problem}`, { path: symbol.name });
    declared.default = parsedAs(declaredDefault, decodeAs, refuse);
    return declared;
  }

  /** The well-known types keep their bigints, also in their extensions, as other code counts on those. */
  private decodeAsOf(symbol: FieldSymbol, { type, keyType }: Field): DecodeAs | undefined {
    const { int64 } = this;
    if (int64 === "bigint" || (symbol.extendee ?? symbol).file.proto.package === "google.protobuf") return undefined;
    if (![type, keyType].some((part) => typeof part === "string" && part.endsWith("64"))) return undefined;
    return int64 === "jstype" ? BY_JSTYPE[symbol.proto.options?.jstype ?? 0] : int64;
  }

  private typeOf(symbol: FieldSymbol): FieldType {
    const { proto, target } = symbol;
    if (target?.kind === "enum") return this.enumeration(target);
    if (target) return () => this.message(target);
    if (isScalar(proto)) return FIELD_TYPES[proto.type as number] as ScalarType;
    const name = `${proto.typeName}`.replace(/^\./, "");
    // If lenient linking did not find an enum, its values can still be read as numbers.
    return proto.type === TYPE_ENUM ? enumeration(name, {}) : () => missingType(name);
  }
}

/** Stands for a message that lenient loading did not find, and throws when it is first used. */
export function missingType(name: string): Codec {
  const refuse = (): never => {
    throw new SchemaError("unknown-symbol", `the type ${name} is needed, and the schema does not have it`);
  };
  return new MessageCodec(name, { missing: field(1, refuse) });
}
