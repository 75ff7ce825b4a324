// The types of google/protobuf/*.proto, for a command that names one without a schema.
import type { Codec } from "../../codec/types.ts";
import { CODE_TYPES } from "../../envelope/code-types.ts";
import { builtInFileNames } from "../../schema/built-in/files.ts";
import { parseProto } from "../../schema/load.ts";
import { lookUp } from "../../schema/lookup.ts";
import type { Schema } from "../../schema/schema.ts";
import { UsageError } from "../core/command.ts";

/** A schema of the named built-in files. The default is all of them. */
export function wellKnownSchema(files = builtInFileNames()): Schema {
  return parseProto(`syntax = "proto3"; ${[...new Set(files)].map((file) => `import "${file}";`).join(" ")}`);
}

/**
 * The last place to look for `--type`, after the schema or Code's types gave `notFound`. Beside a schema, only a full
 * name counts, so that a typo for one of the user's types is still an error.
 */
export function findWellKnownType(name: string, schema: Schema | undefined, notFound: Error): Codec {
  const wellKnown = wellKnownSchema();
  const exact = wellKnown.findMessage(name.replace(/^\./, ""));
  if (exact) return exact;
  if (schema) throw new UsageError(notFound.message);
  // Code's types are searched again, so that an ambiguous name stays an error and a typo gets suggestions from both.
  const names = new Set([...CODE_TYPES.map((type) => type.name), ...wellKnown.list("messages")]);
  const candidates = Array.from(names, (name) => ({ name }));
  try {
    return wellKnown.message(lookUp(candidates, name, "type").name);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
