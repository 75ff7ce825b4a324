import { viewOf } from "../../bytes/view.ts";
import { isEnumeration } from "../../codec/reflect.ts";
import type { Codec } from "../../codec/types.ts";
import { Kind, type PackableType, SCALAR_TYPES, type ScalarType } from "../../wire/scalar-types.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { Writer } from "../../wire/writer.ts";
import { InspectError } from "../error.ts";
import { encodeField, parseScalar } from "../field.ts";
import { encodeRaw } from "../notation/encode-raw.ts";
import type { Step } from "./path.ts";

/** The new field, tag and all. Its type is the one given, the declared one, or what the old field and the value allow. */
export function writeField(
  { number, slot, path }: Step,
  value: unknown,
  given: string | undefined,
  old: Span | undefined,
): Uint8Array {
  const declared = slot && ((slot.innerType as Codec | undefined) ? "message" : SCALAR_TYPES[slot.kind as number]);
  const type = given ?? declared ?? impliedType(value, old);
  if (!type) throw new InspectError("invalid-option", `field ${path}: name the value's type, such as int32 or string`);

  const writer = new Writer();
  if (type === "message") {
    const content =
      typeof value === "string"
        ? encodeRaw(value)
        : (viewOf(value) ?? (slot?.innerType as Codec | undefined)?.encode(value as object));
    const isGroup = (slot ? slot.tag & 7 : old?.wireType) === SGROUP;
    return writer[isGroup ? "group" : "message"](number, content as Uint8Array).finish();
  }
  const names = slot && isEnumeration(slot.info.type) ? slot.info.type.values : {};
  const read = (item: unknown): unknown => {
    if (typeof item !== "string") return item;
    return Object.hasOwn(names, item) ? names[item] : parseScalar(type as ScalarType, item);
  };
  const kind = SCALAR_TYPES.indexOf(type as ScalarType);
  if (kind < 0) return encodeField(number, type, [value as string], { zero: true });
  const isRun = kind < Kind.String && (Array.isArray(value) || (typeof value === "string" && value.includes(",")));
  if (!isRun) return writer[type as ScalarType](number, read(value) as never).finish();
  const items = Array.isArray(value) ? value : (value as string).split(",");
  return writer.packed(number, type as PackableType, items.map(read) as never[]).finish();
}

/** Undefined where two types would give other bytes for the value. Zigzag is never implied. */
function impliedType(value: unknown, old: Span | undefined): string | undefined {
  if (old?.wireType === SGROUP) return "message";
  const isVarint = old ? old.wireType === VARINT : typeof value !== "string";
  if (isVarint && /^(true|false)$/.test(String(value))) return "bool";
  if (viewOf(value)) return !old || old.wireType === LEN ? "bytes" : undefined;
  if (isVarint) return String(value).startsWith("-") ? "int64" : "uint64";
  const isText = typeof value === "string" && (old ? old.wireType === LEN : !/^([-+]?[\d.]+|true|false)$/.test(value));
  return isText ? "string" : undefined;
}
