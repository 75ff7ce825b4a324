// A plain protobuf codec, which shares no wire code with barewire, as a testee.

import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import { entryFieldsOf, floatOf, isEnum, isFloat, isMessage } from "./struct.ts";

/** A testee for `type` that answers in `output`, with `bug` planted in it if one is named. */
export function testeeOf(type, output, bug) {
  return (bytes) => {
    const struct = decode(type, bytes, bug);
    return output === "json" ? JSON.stringify(messageJson(type, struct)) : encode(type, struct, bug);
  };
}

function messageJson(type, { values }) {
  const present = type.fields.filter(({ number }) => values.has(number));
  return Object.fromEntries(present.map((field) => [field.name, fieldJson(field, values.get(field.number))]));
}

function fieldJson(field, value) {
  if (field.label === "repeated") return value.map((item) => valueJson(field, item));
  if (field.label !== "map") return valueJson(field, value);
  const [keyField] = entryFieldsOf(field);
  return Object.fromEntries(
    [...value.values()].map(([key, item]) => [valueJson(keyField, key), valueJson(field, item)]),
  );
}

function valueJson(field, value) {
  if (isMessage(field)) return messageJson(field.type, value);
  if (isEnum(field)) return Number(value);
  if (field.type === "bool") return value !== 0n;
  if (field.type === "bytes") return value.toString("base64");
  if (!isFloat(field)) return value.toString();
  const number = floatOf(value, field.type);
  return Object.is(number, -0) ? "-0" : String(number);
}
