// Linked descriptors into codecs, through the same declarations that `message()` takes.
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
import type { Codec, Enumeration, MapKeyType } from "../codec/types.ts";
import { SchemaError } from "../formats/error.ts";
import { camelCase } from "../support/camel-case.ts";
import { MESSAGE_SET } from "../wire/message-set.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import { readDefault } from "./defaults.ts";
import { FIELD_TYPES, isScalar, TYPE_ENUM } from "./descriptor.ts";
import { allowsInvalidUtf8, isClosed, isGroup, isPacked, labelOf, mapParts } from "./link/features.ts";
import type { EnumEntry, FieldEntry, MessageEntry } from "./link/symbols.ts";

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** Makes each codec once, when it is first asked for. */
export class Codecs {
  private readonly messages = new Map<MessageEntry, Codec>();
  private readonly enums = new Map<EnumEntry, Enumeration>();

  constructor(private readonly find: (name: string) => Codec | undefined) {}

  message(entry: MessageEntry): Codec {
    let codec = this.messages.get(entry);
    if (!codec) {
      const { options, reservedName } = entry.proto;
      codec = new MessageCodec(entry.name, this.declarations(entry), {
        findMessage: this.find,
        reservedNames: new Set(reservedName),
        messageSet: options?.messageSetWireFormat ? MESSAGE_SET : undefined,
      });
      this.messages.set(entry, codec);
    }
    return codec;
  }

  enumeration(entry: EnumEntry): Enumeration {
    let type = this.enums.get(entry);
    if (!type) {
      const values = Object.fromEntries(entry.proto.value.map(({ name, number = 0 }) => [name, number]));
      type = enumeration(entry.name, values, { closed: isClosed(entry) });
      this.enums.set(entry, type);
    }
    return type;
  }

  private declarations({ proto, fields, extensions }: MessageEntry): Declarations {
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
    for (const entry of fields) {
      const { name, jsonName, oneofIndex = -1, proto3Optional } = entry.proto;
      const declared = this.field(entry, name, jsonName === camelCase(name) ? undefined : jsonName);
      const parent = proto3Optional || declared.label !== "optional" ? undefined : proto.oneofDecl[oneofIndex];
      if (parent && !oneofs.has(parent)) {
        oneofs.set(parent, {});
        declarations[keyFor(parent.name)] = oneof(oneofs.get(parent) as OneofMembers);
      }
      ((parent && oneofs.get(parent)) ?? declarations)[keyFor(name)] = declared as OneofMembers[string];
    }
    for (const entry of extensions) declarations[`[${entry.name}]`] = this.field(entry, `[${entry.name}]`);
    return declarations;
  }

  /** What `field`, `map` and the others would return, made in one step since a schema has thousands of them. */
  private field(entry: FieldEntry, name: string, jsonName?: string): Field {
    const [key, value = entry] = mapParts(entry) ?? [];
    const type = this.typeOf(value);
    const label = key ? "map" : labelOf(entry);
    const declared: Writable<Field> = { name, number: entry.proto.number, type, label };
    if (jsonName !== undefined) declared.jsonName = jsonName;
    if (key) declared.keyType = this.typeOf(key) as MapKeyType;
    if ((type === "string" || declared.keyType === "string") && allowsInvalidUtf8(entry)) declared.lenientUtf8 = true;
    if (key) return declared;
    if (typeof type === "function" && isGroup(entry)) declared.group = true;
    if (label === "repeated" && !isPacked(entry)) declared.packed = false;
    const enumType = typeof type === "object" ? (type as Enumeration) : undefined;
    const declaredDefault = typeof type === "function" ? undefined : readDefault(entry.proto, enumType);
    if (declaredDefault !== undefined) declared.default = declaredDefault;
    return declared;
  }

  private typeOf(entry: FieldEntry): FieldType {
    const { proto, target } = entry;
    if (target?.kind === "enum") return this.enumeration(target);
    if (target) return () => this.message(target);
    if (isScalar(proto)) return FIELD_TYPES[proto.type as number] as ScalarType;
    const name = `${proto.typeName}`.replace(/^\./, "");
    // The values of an enum that is missing are still numbers.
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
