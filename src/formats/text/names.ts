import { isCodec, traitsOf } from "../../codec/reflect.ts";
import type { Codec, FieldInfo } from "../../codec/types.ts";
import { fieldFinder, isExtension, lastPart } from "../names.ts";

/** A field goes by its name, except that a group, and an extension of a message set, go by their type's. */
export function textNameOf({ name, type, group }: FieldInfo, parent: Codec): string {
  if (!isCodec(type)) return name;
  const short = lastPart(type.name);
  if (group && short.toLowerCase() === name && type.name === `${parent.name}.${short}`) return short;
  const isOwnItem = isExtension(name) && traitsOf(parent).messageSet && name === `[${type.name}.${lastPart(name)}`;
  return isOwnItem ? `[${type.name}]` : name;
}

export const findTextField = /* @__PURE__ */ fieldFinder((field, parent) => [field.name, textNameOf(field, parent)]);
