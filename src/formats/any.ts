import type { ByteInput, Bytes } from "../bytes/view.ts";
import { traitsOf } from "../codec/reflect.ts";
import type { Codec } from "../codec/types.ts";
import { describe, kindOf } from "../support/describe.ts";
import { checkOptions } from "../support/options.ts";
import { builtInMessage } from "../wkt/built-in/codecs.ts";
import { type Conversion, checkCodec, isFinder } from "./conversion.ts";
import { invalidOption, SchemaError, withRemedy } from "./error.ts";
import { isMessageType, type TypeList } from "./types-option.ts";

/** Options for `packAny`. */
export interface PackAnyOptions {
  /** What precedes the slash and the type's name. The default is "type.googleapis.com", and "" gives "/pkg.Type". */
  urlPrefix?: string;
  /** Encodes the message with sorted maps. A later `encode` cannot do that, as the message is bytes by then. */
  deterministic?: boolean;
}

/**
 * Encodes a message and returns a `google.protobuf.Any` that holds it.
 * @example packAny(Point, { x: 1 }) // { typeUrl: "type.googleapis.com/Point", value: Uint8Array [8, 2] }
 */
export function packAny<Init>(
  type: Codec<unknown, Init>,
  value: NoInfer<Init>,
  options?: PackAnyOptions,
): { typeUrl: string; value: Bytes } {
  const { name } = checkCodec(type);
  checkOptions(options, ["urlPrefix", "deterministic"], invalidOption);
  const prefix = options?.urlPrefix ?? "type.googleapis.com";
  if (typeof prefix !== "string") throw invalidOption(`urlPrefix must be a string, found ${describe(prefix)}`);
  return {
    typeUrl: prefix.endsWith("/") ? prefix + name : `${prefix}/${name}`,
    value: options?.deterministic ? type.encode(value, { deterministic: true }) : type.encode(value),
  };
}

/**
 * Decodes the message inside an Any. Returns undefined if the Any is absent or holds a different type.
 * @example unpackAny(Point, packAny(Point, { x: 1 })) // { x: 1, y: 0 }
 */
export function unpackAny<Value>(
  type: Codec<Value, never>,
  any: { typeUrl?: string; value?: ByteInput } | undefined,
): Value | undefined {
  const { name } = checkCodec(type);
  if (any === undefined || any === null) return undefined;
  const url = any.typeUrl ?? "";
  if (kindOf(any) !== "Object" || typeof url !== "string") {
    throw new SchemaError("invalid-value", `expected an Any, with a typeUrl that is a string, found ${describe(any)}`);
  }
  return typeNameOf(url) === name ? type.decode(any.value ?? new Uint8Array(0)) : undefined;
}

function typeNameOf(url: string): string {
  return url.slice(url.lastIndexOf("/") + 1);
}

/** Finds the type that a URL names: in the option `types`, in the root's schema, or among the built-in types. */
export function findAnyType(url: string, { root, types }: Pick<Conversion, "root" | "types">): Codec | undefined {
  if (!url.includes("/")) return undefined;
  const name = typeNameOf(url);
  const given = isFinder(types) ? types.findMessage(name) : types && findInList(types, name);
  return given ?? traitsOf(root).findMessage?.(name) ?? (root.name === name ? root : builtInMessage(name));
}

function findInList(types: TypeList, name: string): Codec | undefined {
  const values: unknown[] = Array.isArray(types) ? types : Object.values(types);
  return values.find((type): type is Codec => isMessageType(type) && type.name === name);
}

/** The error for a URL that `findAnyType` did not find. A caller that knows the line and column passes `errorFor`. */
export function unknownAnyType(
  url: string,
  errorFor = (reason: string): Error => new SchemaError("unknown-symbol", reason),
): Error {
  if (!url.includes("/")) return errorFor('expected a type URL such as "type.googleapis.com/pkg.Type"');
  const start = `the Any holds ${typeNameOf(url).slice(0, 200)}, which is`;
  const error = errorFor(`${start} in neither the schema nor the option "types"`);
  return withRemedy(error, { option: "types", isWanted: true, problem: `${start} not in the schema` });
}
