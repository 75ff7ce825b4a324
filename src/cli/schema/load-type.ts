// Finds the message type that the flags name. The .proto parser is loaded only if a schema is given.
import type { Codec } from "../../codec/types.ts";
import type { Schema } from "../../schema/schema.ts";
import { UsageError, type Values } from "../core/command.ts";
import type { Limits } from "../io/source.ts";

export const SCHEMA_OPTIONS = {
  proto: { value: "FILE", multiple: true, help: "A .proto file, or a folder of them; repeatable" },
  "import-path": { value: "DIR", short: "I", multiple: true, help: "A folder to search for imports; repeatable" },
  protoset: { value: "FILE", multiple: true, help: "A descriptor set, as written by protoc -o; repeatable" },
} as const;

export const ENCODE_OPTIONS = {
  deterministic: { help: "With a type: write map entries in key order, so that equal values give equal bytes" },
} as const;

export const LIKE_PROTOC_OPTIONS = {
  "like-protoc": { help: "With a type: convert one message exactly as protoc does, with no format detection" },
} as const;

export const TYPE_OPTIONS = {
  type: { value: "NAME", help: "The message type, from the schema or built in (such as google.protobuf.Struct)" },
  ...SCHEMA_OPTIONS,
} as const;

export async function loadSchema(values: Values<typeof SCHEMA_OPTIONS> & Limits): Promise<Schema | undefined> {
  const { proto, protoset, "import-path": importPaths } = values;
  if (proto && protoset) throw new UsageError("choose one of --proto and --protoset");
  if (importPaths && !proto) throw new UsageError("-I needs --proto");
  if (!proto && !protoset) return undefined;
  const { readProtoSchema, readProtosets } = await import("./read-files.ts");
  return protoset ? readProtosets(protoset, values) : readProtoSchema(proto as string[], importPaths);
}

/** `--type` is optional if the schema has only one message, not counting those in google.protobuf. */
export async function loadType(values: Values<typeof TYPE_OPTIONS>): Promise<Codec | undefined> {
  const schema = await loadSchema(values);
  if (values.type !== undefined) return findType(values.type, schema);
  if (!schema) return undefined;
  const names = schema.list("messages").filter((name) => !name.startsWith("google.protobuf."));
  if (names.length === 1) return schema.message(names[0]);
  throw new UsageError(`--type is required${names.length > 0 ? `, such as ${names.slice(0, 5).join(", ")}` : ""}`);
}

export async function findType(name: string, schema: Schema | undefined): Promise<Codec> {
  const { findType } = await import("../../inspect/find-type.ts");
  const { CODE_TYPES } = await import("../../envelope/code-types.ts");
  try {
    return findType(name, schema, CODE_TYPES);
  } catch (error) {
    const { findWellKnownType } = await import("./well-known-types.ts");
    return findWellKnownType(name, schema, error as Error);
  }
}
