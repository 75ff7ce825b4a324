// Timestamp, Duration and FieldMask, which JSON writes as strings.
import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { DURATION_RANGE, isDuration, isTimestamp, TIMESTAMP_RANGE } from "../../wkt/time-range.ts";
import { SchemaError } from "../error.ts";

export type Time = [seconds: bigint, nanos: number];

const TIMESTAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DURATION = /^(-?)(\d{1,20})(?:\.(\d{1,9}))?s$/;

export function timestampText([seconds, nanos]: Time): string {
  if (!isTimestamp(Number(seconds), nanos)) throw new SchemaError("invalid-value", `JSON holds ${TIMESTAMP_RANGE}`);
  // The getters are much faster than toISOString.
  const date = new Date(Number(seconds) * 1000);
  const year = `${date.getUTCFullYear()}`.padStart(4, "0");
  const day = `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  const time = `${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}:${twoDigits(date.getUTCSeconds())}`;
  return `${day}T${time}${fractionText(nanos)}Z`;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

export function durationText([wholeSeconds, nanos]: Time): string {
  const seconds = Number(wholeSeconds);
  if (!isDuration(seconds, nanos)) throw new SchemaError("invalid-value", `JSON holds ${DURATION_RANGE}`);
  return `${seconds < 0 || nanos < 0 ? "-" : ""}${Math.abs(seconds)}${fractionText(Math.abs(nanos))}s`;
}

export function parseTimestamp(text: string): Time | undefined {
  const [, time, fraction, zone] = TIMESTAMP.exec(text) ?? [];
  // Date would roll 30 February over into March.
  if (!time || !new Date(`${time}Z`).toJSON()?.startsWith(time)) return undefined;
  const seconds = Date.parse(time + zone) / 1000;
  return isTimestamp(seconds, 0) ? [BigInt(seconds), nanosOf(fraction)] : undefined;
}

export function parseDuration(text: string): Time | undefined {
  const [, sign, seconds, fraction] = DURATION.exec(text) ?? [];
  if (!seconds || !isDuration(Number(seconds), 0)) return undefined;
  return [BigInt(sign + seconds), sign ? 0 - nanosOf(fraction) : nanosOf(fraction)];
}

/** Returns "", or a point and three, six or nine digits: ".500" for 500,000,000 nanos. */
function fractionText(nanos: number): string {
  return nanos === 0 ? "" : `.${`${nanos}`.padStart(9, "0").replace(/(000)+$/, "")}`;
}

function nanosOf(digits = ""): number {
  return Number(digits.padEnd(9, "0"));
}

/** Joins the paths in camel case with commas. Throws for a path that would not be read back as it is. */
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
