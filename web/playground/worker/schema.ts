// Loads the schema that the user gave, and finds the message type in it.
import { fromBase64 } from "../../../src/bytes/base64.ts";
import type { Codec } from "../../../src/codec/types.ts";
import { CODE_TYPES } from "../../../src/envelope/code-types.ts";
import { findType } from "../../../src/inspect/find-type.ts";
import { openInput } from "../../../src/inspect/input/open.ts";
import { loadDescriptorSet, parseProto } from "../../../src/schema/load.ts";
import type { Schema } from "../../../src/schema/schema.ts";
import { builtInMessage } from "../../../src/wkt/built-in/codecs.ts";
import type { State } from "../../shared/playground-state.ts";
import { linkByName, missingImports, PASTED, splitPasted } from "./proto-files.ts";

export interface LoadedSchema {
  schema?: Schema;
  /** The names of its messages. Well-known types that are only imported are left out, unless there are no others. */
  types: string[];
  /** True for `.proto` text that declares no message, such as a list of imports. */
  declaresNoMessage?: boolean;
  /** The imports that were not found. They are an error only if a type needs them. */
  missingImports: string[];
  error?: string;
}

/** Matches a descriptor set in hex or base64. `.proto` text never matches, because it has a brace or a semicolon. */
const ENCODED_BYTES = /^\s*[\w+/=-]{16}[\w\s+/=-]*$/;

let last: { key: string; loaded: LoadedSchema } | undefined;

/** The last result is kept, as most jobs change only the bytes. */
export async function loadSchema({ proto, files = {}, protoset }: State): Promise<LoadedSchema> {
  const key = JSON.stringify([proto, files, protoset]);
  if (last?.key !== key) last = { key, loaded: await load(proto, files, protoset) };
  return last.loaded;
}

async function load(proto: string, files: State["files"], protoset: string): Promise<LoadedSchema> {
  const texts = proto.trim() ? { ...files, [PASTED]: proto } : files;
  try {
    if (protoset) return fromDescriptorSet(fromBase64(protoset));
    if (ENCODED_BYTES.test(proto)) return fromDescriptorSet((await openInput(proto)).messages[0]);
    return Object.keys(texts).length > 0 ? fromTexts(texts) : { types: [], missingImports: [] };
  } catch (error) {
    const message = (error as Error).message.replace(/^(?:schema|pasted-\d+)\.proto:(\d+):(\d+)/, "line $1, column $2");
    return { types: [], missingImports: missingImports(texts), error: message };
  }
}

function fromDescriptorSet(bytes: Uint8Array): LoadedSchema {
  const schema = loadDescriptorSet(bytes, { lenient: true });
  const own = withoutWellKnown(schema);
  return { schema, types: own.length > 0 ? own : schema.list("messages"), missingImports: [] };
}

function fromTexts(texts: State["files"]): LoadedSchema {
  const hasWellKnown = Object.values(texts).some((text) => /^\s*package\s+google\.protobuf\s*;/m.test(text));
  function parse(files: State["files"], missing: string[]): LoadedSchema {
    const schema = parseProto(linkByName(files), { onMissingImport() {} });
    const own = hasWellKnown ? schema.list("messages") : withoutWellKnown(schema);
    const declaresNoMessage = own.length === 0;
    const types = declaresNoMessage ? schema.list("messages") : own;
    return { schema, types, declaresNoMessage, missingImports: missing };
  }
  try {
    return parse(texts, missingImports(texts));
  } catch (error) {
    const { [PASTED]: pasted = "", ...named } = texts;
    const parts = splitPasted(pasted);
    if (!parts) throw error;
    return parse({ ...named, ...parts }, []);
  }
}

function withoutWellKnown(schema: Schema): string[] {
  return schema.list("messages").filter((name) => !name.startsWith("google.protobuf."));
}

/** A name that is not found, such as "*", gives the last top-level message. Stored links rely on that. */
export function typeNamed(name: string, { schema, types }: LoadedSchema): Codec | undefined {
  if (name === "") return undefined;
  const named = schema?.findMessage(name) ?? builtInMessage(name);
  if (named) return named;
  if (name.startsWith("code.")) return findType(name, schema, CODE_TYPES);
  const outermost = types.findLast((type) => !type.includes(".") || !types.includes(type.replace(/\.\w+$/, "")));
  return outermost ? schema?.message(outermost) : undefined;
}
