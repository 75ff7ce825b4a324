import { UsageError, type Values } from "./command.ts";
import type { Limits } from "./source.ts";
import { readText } from "./text.ts";

export const NOTATION_OPTIONS = {
  format: { value: "NAME", help: "The notation (raw, as protoc --decode_raw)", choices: ["raw", "protoscope", "json"] },
  typedef: { value: "FILE", help: "With --format json: a type definition, as blackboxprotobuf writes it" },
} as const;

/** The library checks the definition's shape. */
export async function readTypedef<Typedef>(
  values: Values<typeof NOTATION_OPTIONS> & Limits,
): Promise<Typedef | undefined> {
  if (values.typedef === undefined) return undefined;
  if (values.format !== "json") throw new UsageError("--typedef needs --format json");
  const text = await readText(values.typedef, values);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`--typedef is no JSON: ${(error as Error).message}`);
  }
}
