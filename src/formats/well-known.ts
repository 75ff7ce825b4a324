import { isCodec, type MessageType } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";
import { cached } from "../support/cached.ts";

export type WellKnown = "Any" | "Timestamp" | "Duration" | "FieldMask" | "Struct" | "ListValue" | "Value" | "wrapper";

/** The field types in number order. A type that only has the name is treated as any other message. */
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

/** Which of the types with a JSON form of their own this is. They are known by name, so declared codecs count too. */
export function wellKnownOf(type: MessageType): WellKnown | undefined {
  return type.name.startsWith("google.protobuf.") ? (cachedKindOf(type) ?? undefined) : undefined;
}

const cachedKindOf = /* @__PURE__ */ cached((type: MessageType): WellKnown | null => {
  const name = type.name.slice(16).replace(/^(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/, "wrapper");
  if (!Object.hasOwn(SHAPES, name)) return null;
  return SHAPES[name].test(type.fields.map(shapeOf).join(" ")) ? (name as WellKnown) : null;
});

function shapeOf({ label, type }: FieldInfo): string {
  const prefix = label === "repeated" || label === "map" ? `${label} ` : "";
  if (typeof type === "string") return prefix + type;
  return prefix + (isCodec(type) ? "message" : "enum");
}
