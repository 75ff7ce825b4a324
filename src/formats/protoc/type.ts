// Copies a type with its strings as bytes and its maps as lists. protoc's --encode and --decode keep two things that a
// decoded value otherwise cannot hold: strings that are not UTF-8, and map entries with equal keys.
import { finishOutput } from "../../bytes/output.ts";
import { decode } from "../../codec/decode.ts";
import { encode } from "../../codec/encode.ts";
import { planOf } from "../../codec/plan.ts";
import {
  entryTypeOf,
  isCodec,
  type MessageType,
  messagesIn,
  TRAITS,
  type Traits,
  traitsOf,
  zeroOf,
} from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { wellKnownOf } from "../well-known.ts";

export interface ProtocField extends FieldInfo {
  readonly isMap?: boolean;
  readonly needsUtf8?: boolean;
}

export const protocTypeOf: (type: MessageType) => Codec = /* @__PURE__ */ cached((type: MessageType) => {
  let fields: FieldInfo[] | undefined;
  const codec: Codec = {
    name: type.name,
    // Made on first use, as a type may hold itself.
    get fields() {
      fields ??= fieldsOf(type);
      return fields;
    },
    encode(value, options) {
      completeMaps(codec, value, Boolean(options?.deterministic));
      return finishOutput(encode(planOf(codec), value, { allowPartial: true }));
    },
    decode: (bytes, options) => decode(planOf(codec), bytes, options),
  };
  return codec;
});

function fieldsOf(type: MessageType): FieldInfo[] {
  const own = traitsOf(type);
  const traits: Traits = {
    ...own,
    findMessage(name) {
      const found = own.findMessage?.(name);
      return found && protocTypeOf(found);
    },
  };
  // An Any keeps its string, as `wellKnownOf` would no longer recognise it with bytes.
  const fields = type.fields.map((field) => (wellKnownOf(type) === "Any" ? field : protocFieldOf(type, field)));
  return Object.assign(fields, { [TRAITS]: traits });
}

function protocFieldOf(parent: MessageType, field: FieldInfo): ProtocField {
  if (field.label === "map") {
    return { ...field, label: "repeated", type: protocTypeOf(entryTypeOf(parent, field)), isMap: true };
  }
  if (field.type === "string") return { ...field, type: "bytes", needsUtf8: !field.lenientUtf8 };
  return isCodec(field.type) ? { ...field, type: protocTypeOf(field.type) } : field;
}

/** Fills in the missing key or value of every map entry. With `sorts`, it also does a stable sort by key. */
export function completeMaps(type: Codec, message: AnyMessage, sorts: boolean): void {
  for (const { isMap, key, type: entryType } of type.fields as ProtocField[]) {
    if (!isMap || !Object.hasOwn(message, key)) continue;
    const [keyField, valueField] = (entryType as Codec).fields;
    const entries: AnyMessage[] = message[key].map((entry: AnyMessage) => ({
      key: entry.key ?? zeroOf(keyField.type),
      value: entry.value ?? zeroOf(valueField.type) ?? {},
    }));
    message[key] = sorts ? entries.sort((a, b) => compare(a.key, b.key)) : entries;
  }
  for (const [innerType, inner] of messagesIn(type, message)) completeMaps(innerType, inner, sorts);
}

function compare(a: Uint8Array | number, b: Uint8Array | number): number {
  if (typeof a !== "object" || typeof b !== "object") return Number(a > b) - Number(a < b);
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}
