import { isCodec, isEnumeration } from "../codec/reflect.ts";
import type { Codec } from "../codec/types.ts";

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
export function wellKnownOf(type: Codec): WellKnown | undefined {
  if (!type.name.startsWith("google.protobuf.")) return undefined;
  const name = type.name.slice(16).replace(/^(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/, "wrapper");
  if (!Object.hasOwn(SHAPES, name)) return undefined;
  const shape = type.fields.map(({ label, type }) => {
    const kind = isCodec(type) ? "message" : isEnumeration(type) ? "enum" : type;
    return label === "repeated" || label === "map" ? `${label} ${kind}` : kind;
  });
  return SHAPES[name].test(shape.join(" ")) ? (name as WellKnown) : undefined;
}
