import { isCodec, type MessageType } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";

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
  if (!type.name.startsWith("google.protobuf.")) return undefined;
  const name = type.name.slice(16).replace(/^(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/, "wrapper");
  if (!Object.hasOwn(SHAPES, name)) return undefined;
  return SHAPES[name].test(type.fields.map(shapeOf).join(" ")) ? (name as WellKnown) : undefined;
}

function shapeOf({ label, type }: FieldInfo): string {
  const prefix = label === "repeated" || label === "map" ? `${label} ` : "";
  if (typeof type === "string") return prefix + type;
  return prefix + (isCodec(type) ? "message" : "enum");
}
