// Timestamp, Duration and FieldMask, which JSON writes as strings.
import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { SchemaError } from "../error.ts";

export type Time = [seconds: bigint, nanos: number];

/** The first second of the year 1, and the last of 9999. */
const [FIRST_SECOND, LAST_SECOND] = [-62_135_596_800, 253_402_300_799];
/** Ten thousand years. */
const LONGEST = 315_576_000_000;
const TIMESTAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DURATION = /^(-?)(\d{1,20})(?:\.(\d{1,9}))?s$/;

export function timestampText([seconds, nanos]: Time): string {
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND || nanos < 0 || nanos >= 1e9) {
    throw new SchemaError(
      "invalid-value",
      "JSON holds a Timestamp from the year 1 to 9999, with nanos from 0 to 999999999",
    );
  }
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${fractionText(nanos)}Z`;
}

export function durationText([wholeSeconds, nanos]: Time): string {
  const seconds = Number(wholeSeconds);
  if (Math.abs(seconds) > LONGEST || Math.abs(nanos) >= 1e9 || seconds * nanos < 0) {
    throw new SchemaError(
      "invalid-value",
      "JSON holds a Duration of up to 10,000 years, whose nanos are under a second and have the sign of its seconds",
    );
  }
  return `${seconds < 0 || nanos < 0 ? "-" : ""}${Math.abs(seconds)}${fractionText(Math.abs(nanos))}s`;
}

export function parseTimestamp(text: string): Time | undefined {
  const [, time, fraction, zone] = TIMESTAMP.exec(text) ?? [];
  // Date would roll 30 February over into March.
  if (!time || !new Date(`${time}Z`).toJSON()?.startsWith(time)) return undefined;
  const seconds = Date.parse(time + zone) / 1000;
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND ? [BigInt(seconds), nanosOf(fraction)] : undefined;
}

export function parseDuration(text: string): Time | undefined {
  const [, sign, seconds, fraction] = DURATION.exec(text) ?? [];
  if (!seconds || Number(seconds) > LONGEST) return undefined;
  return [BigInt(sign + seconds), sign ? 0 - nanosOf(fraction) : nanosOf(fraction)];
}

/** None, three, six or nine digits. */
function fractionText(nanos: number): string {
  return nanos === 0 ? "" : `.${`${nanos}`.padStart(9, "0").replace(/(000)+$/, "")}`;
}

function nanosOf(digits = ""): number {
  return Number(digits.padEnd(9, "0"));
}

/** The paths in camel case, with commas between them. */
export function fieldMaskText(paths: string[]): string {
  const lossy = paths.find((path) => !path || path.includes(",") || fromCamelCase(camelCase(path)) !== path);
  if (lossy === undefined) return paths.map(camelCase).join(",");
  throw new SchemaError("invalid-value", `the FieldMask path ${quote(lossy)} would not come back from camel case`);
}

export function parseFieldMask(text: string): string[] | undefined {
  return text.includes("_") ? undefined : text.split(",").filter(Boolean).map(fromCamelCase);
}

function fromCamelCase(path: string): string {
  return path.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}
