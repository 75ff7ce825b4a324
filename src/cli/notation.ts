import type { Codec } from "../codec/types.ts";
import { UsageError, type Values } from "./command.ts";
import { note } from "./print.ts";
import type { Limits } from "./source.ts";
import { readText } from "./text.ts";
import { loadType, TYPE_OPTIONS } from "./type.ts";

export const NOTATION_OPTIONS = {
  format: {
    value: "NAME",
    help: "The notation (text with a type, as protoc --decode; raw without, as protoc --decode_raw)",
    choices: ["text", "json", "raw", "protoscope"],
  },
  json: { help: "The same as --format json" },
  typedef: { value: "FILE", help: "With --format json and no type: a type definition, as blackboxprotobuf writes it" },
  ...TYPE_OPTIONS,
} as const;

export function formatOf({ format, json }: Values<typeof NOTATION_OPTIONS>): string | undefined {
  if (json && format && format !== "json") throw new UsageError(`choose one of --json and --format ${format}`);
  return json ? "json" : format;
}

/** What describes the message, if anything does: a type, or a type definition. */
export async function readDescription(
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

/** As protoc does, warns of a missing required field and goes on. */
export function evenIfPartial<Result>(convert: (options: { allowPartial: boolean }) => Result): Result {
  try {
    return convert({ allowPartial: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "missing-field") throw error;
    const result = convert({ allowPartial: true });
    warnOfMissingField(error as Error);
    return result;
  }
}

export function warnOfMissingField({ message }: Error): void {
  note(`barewire: warning: ${message}`);
}
