// Encodes files as a FileDescriptorSet, and decodes them from one.
import type { ByteInput, Bytes } from "../bytes/view.ts";
import { isCodec } from "../codec/reflect.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { SchemaError } from "../formats/error.ts";
import { WireError } from "../wire/error.ts";
import { descriptorType } from "../wkt/built-in/codecs.ts";
import type { SchemaFile } from "./link/symbols.ts";

/** The options that only a compiler needs, and that protoc leaves out of descriptors. */
const SOURCE_ONLY = [
  "declaration",
  "verification",
  "enforceNamingStyle",
  "defaultSymbolVisibility",
  "enforceProtoLimits",
];
/** Room for messages nested to the parser's limit, and for the options of the innermost. */
const DEPTH = { maxDepth: 220 };

export function encodeFiles(files: readonly SchemaFile[]): Bytes {
  const type = descriptorType("FileDescriptorProto");
  const file = files.map(({ proto, source }) => (source ? withoutSourceOptions(type, proto) : proto));
  return descriptorType("FileDescriptorSet").encode({ file }, DEPTH);
}

export function decodeFiles(bytes: ByteInput): SchemaFile[] {
  const files = new Map<string, SchemaFile>();
  for (const proto of decodeSet(bytes).file) {
    if (!proto.name) {
      throw new SchemaError("invalid-descriptor", "this is not a descriptor set: a file in it has no name");
    }
    // Sets that were joined end to end repeat the imports that they share.
    if (!files.has(proto.name)) files.set(proto.name, { proto });
  }
  if (files.size === 0) throw new SchemaError("invalid-descriptor", "this is not a descriptor set: it holds no files");
  return [...files.values()];
}

function decodeSet(bytes: ByteInput): AnyMessage {
  try {
    return descriptorType("FileDescriptorSet").decode(bytes, DEPTH);
  } catch (error) {
    throw error instanceof WireError
      ? new SchemaError("invalid-descriptor", `this is not a descriptor set: ${error.message}`)
      : error;
  }
}

/** Copies a message without the `SOURCE_ONLY` options. Returns undefined if they were all that it held. */
function withoutSourceOptions(type: Codec, message: AnyMessage): AnyMessage | undefined {
  const kept: AnyMessage = {};
  for (const { key, type: inner, label } of type.fields) {
    const value = message[key];
    if (value === undefined || SOURCE_ONLY.includes(key)) continue;
    const strip = (item: AnyMessage): unknown => (isCodec(inner) ? withoutSourceOptions(inner, item) : item);
    const stripped = label === "repeated" ? value.map(strip) : strip(value);
    if (stripped !== undefined) kept[key] = stripped;
  }
  return Object.keys(kept).length === 0 && Object.keys(message).length > 0 ? undefined : kept;
}
