import { isCodec, type MessageType } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";
import { cached } from "../support/cached.ts";

export type WellKnown = "Any" | "Timestamp" | "Duration" | "FieldMask" | "Struct" | "ListValue" | "Value" | "wrapper";

const PREFIX = "google.protobuf.";

/** The field types that each must have, in number order. A type with the name but other fields is a plain message. */
const SHAPES: Record<string, RegExp> = {
  Any: /^string bytes$/,
  Timestamp: /^int64 int32$/,
  Duration: /^int64 int32$/,
  FieldMask: /^repeated string$/,
  Struct: /^map message$/,
  ListValue: /^repeated message$/,
  Value: /^enum double string bool message message$/,
  wrapper: /^(?!message)\w+$/,
};

/** Recognises the types that have a JSON form of their own. It goes by name and fields, so any copy of them counts. */
export function wellKnownOf(type: MessageType): WellKnown | undefined {
  return type.name.startsWith(PREFIX) ? (cachedKindOf(type) ?? undefined) : undefined;
}

const cachedKindOf = /* @__PURE__ */ cached((type: MessageType): WellKnown | null => {
  const name = type.name
    .slice(PREFIX.length)
    .replace(/^(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/, "wrapper");
  if (!Object.hasOwn(SHAPES, name)) return null;
  return SHAPES[name].test(type.fields.map(shapeOf).join(" ")) ? (name as WellKnown) : null;
});

function shapeOf({ label, type }: FieldInfo): string {
  const prefix = label === "repeated" || label === "map" ? `${label} ` : "";
  if (typeof type === "string") return prefix + type;
  return prefix + (isCodec(type) ? "message" : "enum");
}
