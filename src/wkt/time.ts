import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";
import type { Int64Input } from "../wire/numbers.ts";

// These are aliases because an interface would not fit `Record<string, unknown>`, as the inferred types of Code's
// messages do.
export type Timestamp = {
  seconds: bigint;
  nanos: number;
  $unknown?: Uint8Array[];
};

/** What `Timestamp.encode` accepts. */
export type TimestampInit = {
  seconds?: Int64Input | undefined;
  nanos?: number | undefined;
  $unknown?: Uint8Array[];
};

export type Duration = {
  seconds: bigint;
  nanos: number;
  $unknown?: Uint8Array[];
};

/** What `Duration.encode` accepts. */
export type DurationInit = {
  seconds?: Int64Input | undefined;
  nanos?: number | undefined;
  $unknown?: Uint8Array[];
};

/** A point in time, as seconds and nanoseconds since 1970-01-01T00:00:00Z. */
export const Timestamp: Codec<Timestamp, TimestampInit> = /* @__PURE__ */ message("google.protobuf.Timestamp", {
  seconds: /* @__PURE__ */ field(1, "int64"),
  nanos: /* @__PURE__ */ field(2, "int32"),
});

/** A span of time. In a negative one, neither `seconds` nor `nanos` is positive. */
export const Duration: Codec<Duration, DurationInit> = /* @__PURE__ */ message("google.protobuf.Duration", {
  seconds: /* @__PURE__ */ field(1, "int64"),
  nanos: /* @__PURE__ */ field(2, "int32"),
});
