import type { Codec } from "../../codec/types.ts";
import { WireError } from "../../wire/error.ts";
import { UsageError, type Values } from "../core/command.ts";
import { warn } from "../io/print.ts";
import { readText } from "../io/read-text.ts";
import type { Limits } from "../io/source.ts";
import { loadType, TYPE_OPTIONS } from "./load-type.ts";

export const NOTATION_OPTIONS = {
  format: {
    value: "NAME",
    help: "The notation (default: text with a type, raw without one)",
    choices: ["text", "json", "raw", "protoscope"],
  },
  json: { help: "Short for --format json" },
  typedef: { value: "FILE", help: "For JSON without a type: field names and types, in blackboxprotobuf's format" },
  ...TYPE_OPTIONS,
} as const;

export function formatOf({ format, json }: Values<typeof NOTATION_OPTIONS>): string | undefined {
  if (json && format && format !== "json") throw new UsageError(`choose one of --json and --format ${format}`);
  return json ? "json" : format;
}

/** Loads the message's type or its `--typedef` file, if the command line gives either. */
export async function loadTypeOrTypedef(
  values: Values<typeof NOTATION_OPTIONS> & Limits,
): Promise<{ type?: Codec; typedef?: string }> {
  const { typedef } = values;
  const format = formatOf(values);
  const type = await loadType(values);
  if (type && (format === "raw" || format === "protoscope")) throw new UsageError(`--format ${format} takes no type`);
  if (typedef === undefined) return { type };
  if (type || format !== "json") throw new UsageError("--typedef needs --format json, and no type");
  return { typedef: await readText(typedef, values) };
}

/** Runs `convert`. If a required field is missing, prints a warning and continues, as protoc does. */
export function evenIfPartial<Result>(convert: (options: { allowPartial: boolean }) => Result): Result {
  try {
    return convert({ allowPartial: false });
  } catch (error) {
    if (!(error instanceof WireError) || error.code !== "missing-field") throw error;
    const result = convert({ allowPartial: true });
    warn(error.message);
    return result;
  }
}
