// Timestamp and Duration, to and from JavaScript's dates and milliseconds.
import { clone } from "../codec/values.ts";
import { kindOf } from "../support/describe.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { Duration, type DurationInit, Timestamp, type TimestampInit } from "./time.ts";
import {
  DURATION_RANGE,
  isDuration,
  isTimestamp,
  LAST_SECOND,
  MAX_DURATION_SECONDS,
  TIMESTAMP_RANGE,
} from "./time-range.ts";

/**
 * Converts a Timestamp to a Date, rounded to the nearest millisecond. It never rounds up into the year 10000. Throws
 * a `WireError` for a time outside the years 1 to 9999, or nanos outside 0 to 999,999,999.
 * @example toDate({ seconds: 1n, nanos: 500_000_000 }).toISOString() // "1970-01-01T00:00:01.500Z"
 */
export function toDate(timestamp: TimestampInit): Date {
  const { seconds, nanos } = clone(Timestamp, timestamp);
  if (!isTimestamp(Number(seconds), nanos)) throw outOfRange(TIMESTAMP_RANGE, seconds, nanos);
  return new Date(Math.min(millisOf(seconds, nanos), LAST_SECOND * 1000 + 999));
}

/**
 * Converts a Date to a Timestamp. Throws a `WireError` for an invalid Date, or a Date outside the years 1 to 9999.
 * @example fromDate(new Date("1969-12-31T23:59:59.750Z")) // { seconds: -1n, nanos: 750000000 }
 */
export function fromDate(date: Date): Timestamp {
  if (kindOf(date) !== "Date") throw invalidValue("a Date", date);
  const ms = date.getTime();
  const seconds = Math.floor(ms / 1000);
  if (!isTimestamp(seconds, 0)) {
    const found = date.toJSON() ?? "an invalid Date";
    throw new WireError("invalid-value", `expected a Date from the year 1 to 9999, found ${found}`);
  }
  return { seconds: BigInt(seconds), nanos: (ms - seconds * 1000) * 1e6 };
}

/**
 * Converts a Duration to milliseconds, rounded to the nearest integer. It never rounds beyond the longest Duration.
 * Throws a `WireError` if the Duration is invalid or over 10,000 years.
 * @example toMillis({ seconds: 1n, nanos: 500_000_000 }) // 1500
 */
export function toMillis(duration: DurationInit): number {
  const { seconds, nanos } = clone(Duration, duration);
  if (!isDuration(Number(seconds), nanos)) throw outOfRange(DURATION_RANGE, seconds, nanos);
  const longest = MAX_DURATION_SECONDS * 1000 + 999;
  return Math.max(-longest, Math.min(millisOf(seconds, nanos), longest));
}

/**
 * Converts milliseconds to a Duration, rounded to the nearest nanosecond. Throws a `WireError` for NaN, or for more
 * than 10,000 years.
 * @example fromMillis(-1500) // { seconds: -1n, nanos: -500000000 }
 */
export function fromMillis(ms: number): Duration {
  if (typeof ms !== "number" || !isDuration(Math.trunc(ms / 1000), 0)) {
    throw invalidValue("a number of milliseconds of up to 10,000 years", ms);
  }
  const rest = ms % 1000;
  // The rest may round up to a whole second. Division of bigints truncates, so both parts keep the sign.
  const nanos = BigInt(ms - rest) * 1_000_000n + BigInt(Math.round(rest * 1e6));
  return { seconds: nanos / 1_000_000_000n, nanos: Number(nanos % 1_000_000_000n) };
}

function millisOf(seconds: bigint, nanos: number): number {
  return Number(seconds) * 1000 + Math.round(nanos / 1e6);
}

function outOfRange(expected: string, seconds: bigint, nanos: number): WireError {
  return new WireError("invalid-value", `expected ${expected}, found ${seconds} seconds and ${nanos} nanos`);
}
