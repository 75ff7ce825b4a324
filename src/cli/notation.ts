import { UsageError, type Values } from "./command.ts";
import type { Limits } from "./source.ts";
import { readText } from "./text.ts";

export const NOTATION_OPTIONS = {
  format: { value: "NAME", help: "The notation (raw, as protoc --decode_raw)", choices: ["raw", "protoscope", "json"] },
  typedef: { value: "FILE", help: "With --format json: a type definition, as blackboxprotobuf writes it" },
} as const;

export async function readTypedef(values: Values<typeof NOTATION_OPTIONS> & Limits): Promise<string | undefined> {
  if (values.typedef === undefined) return undefined;
  if (values.format !== "json") throw new UsageError("--typedef needs --format json");
  return readText(values.typedef, values);
}
