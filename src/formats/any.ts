import type { ByteInput, Bytes } from "../bytes/view.ts";
import { traitsOf } from "../codec/reflect.ts";
import type { Codec } from "../codec/types.ts";
import type { DepthOptions } from "../wire/limits.ts";
import { builtInMessage } from "../wkt/built-in/codecs.ts";

/** Finds messages by their full names. A `Schema` is one. */
export interface MessageFinder {
  findMessage(fullName: string): Codec | undefined;
}

export interface FormatOptions extends DepthOptions {
  /** The types that an Any may hold, besides the well-known ones and those of the codec's own schema. */
  types?: MessageFinder | readonly Codec[];
}

/**
 * A message as the value of a `google.protobuf.Any` field.
 * @example packAny(Point, { x: 1 }) // { typeUrl: "type.googleapis.com/Point", value: Uint8Array [8, 2] }
 */
export function packAny<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>): { typeUrl: string; value: Bytes } {
  return { typeUrl: `type.googleapis.com/${type.name}`, value: type.encode(value) };
}

/**
 * The message inside an Any, or undefined if it holds another type.
 * @example unpackAny(Point, packAny(Point, { x: 1 })) // { x: 1, y: 0 }
 */
export function unpackAny<Value>(
  type: Codec<Value, never>,
  any: { typeUrl?: string; value?: ByteInput },
): Value | undefined {
  return typeNameOf(any.typeUrl ?? "") === type.name ? type.decode(any.value ?? new Uint8Array(0)) : undefined;
}

function typeNameOf(url: string): string {
  return url.slice(url.lastIndexOf("/") + 1);
}

/** The type that a URL names. `root` is the codec that the caller named. */
export function findAnyType(url: string, root: Codec, { types = [] }: FormatOptions): Codec | undefined {
  if (!url.includes("/")) return undefined;
  const name = typeNameOf(url);
  const given = "findMessage" in types ? types.findMessage(name) : types.find((type) => type.name === name);
  return given ?? traitsOf(root).findMessage?.(name) ?? (root.name === name ? root : builtInMessage(name));
}

export function unknownAnyType(url: string): string {
  return url.includes("/")
    ? `the Any holds ${typeNameOf(url).slice(0, 200)}, which is in neither the schema nor the option "types"`
    : 'expected a type URL such as "type.googleapis.com/pkg.Type"';
}
