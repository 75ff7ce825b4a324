import { jsonLine, printAll, printLine } from "../io/print.ts";

export const JSON_OPTIONS = { json: { help: "Print the result as JSON" } } as const;

/** Prints the result as JSON, or as a `key: value` line for each value that is defined. */
export function report(result: object, json: boolean | undefined): Promise<void> {
  if (json) return printLine(jsonLine(result));
  return printAll(Object.entries(result).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}\n`)));
}
