// Some text can be read in two ways, such as decimal and hex. The bytes themselves then decide.
import { equalBytes } from "../../bytes/view.ts";
import { splitFrames } from "../../wire/frames.ts";
import { isMessage } from "../../wire/scan.ts";
import { isReadingError } from "../error.ts";
import type { Budget } from "./budget.ts";
import { findCompression } from "./compressed.ts";
import type { Remarks } from "./opened.ts";

export type TextForm = "hex" | "dump" | "base64" | "base64url" | "base58" | "decimal" | "escapes";

export interface Reading {
  form: TextForm;
  /** What a warning calls it. */
  name?: string;
  leftOut?: string[];
  read: (budget: Budget) => Uint8Array;
}

/** The readings of one text, the usual one first. */
export interface Choice {
  readings: Reading[];
  /** Given how many readings are valid, throws if that does not settle it, or returns a warning. */
  check?: (validCount: number) => string | undefined;
}

export const only = (reading: Reading): Choice => ({ readings: [reading] });

/** Takes the only valid reading, or else the first. */
export function choose({ readings, check }: Choice, budget: Budget): Remarks & { form: TextForm; bytes: Uint8Array } {
  const results = readings.length > 1 || check ? readings.map((reading) => attempt(() => reading.read(budget))) : [];
  const valid = results.flatMap((bytes, at) => (bytes && isValid(bytes) ? [{ at, bytes }] : []));
  const at = valid[0]?.at ?? 0;
  const { form, name, leftOut, read } = readings[at];
  const bytes = results[at] ?? read(budget);
  const differs = (other?: Uint8Array): boolean => other !== undefined && !equalBytes(other, bytes);
  const rival = valid.find((other) => differs(other.bytes));
  let warning = readings.length === 1 || results.some(differs) ? check?.(rival ? 2 : valid.slice(0, 1).length) : "";
  if (rival) warning = `this was read as ${name}, but it is also a valid message as ${readings[rival.at].name}`;
  else if (differs(results[0])) warning ||= `this was read as ${name}, since it is no message as ${readings[0].name}`;
  return { form, bytes, ...(leftOut?.length ? { leftOut } : {}), ...(warning ? { warning } : {}) };
}

export function isValid(bytes: Uint8Array | undefined): boolean {
  if (!bytes?.length) return false;
  return isMessage(bytes) || findCompression(bytes) !== undefined || typeof splitFrames(bytes) !== "string";
}

export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isReadingError(error)) return undefined;
    throw error;
  }
}
