// Protobuf allows fewer values than the two fields of a Timestamp or a Duration can hold.

/** The first second of the year 1. */
const FIRST_SECOND = -62_135_596_800;
/** The last second of the year 9999. */
export const LAST_SECOND = 253_402_300_799;
/** Ten thousand years. */
export const MAX_DURATION_SECONDS = 315_576_000_000;

export const TIMESTAMP_RANGE = "a Timestamp from the year 1 to 9999, with nanos from 0 to 999999999";
export const DURATION_RANGE =
  "a Duration of up to 10,000 years, whose nanos are under a second and have the sign of its seconds";

export function isTimestamp(seconds: number, nanos: number): boolean {
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND && nanos >= 0 && nanos < 1e9;
}

export function isDuration(seconds: number, nanos: number): boolean {
  return Math.abs(seconds) <= MAX_DURATION_SECONDS && Math.abs(nanos) < 1e9 && seconds * nanos >= 0;
}
