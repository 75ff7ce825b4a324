import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";

/** A point in time, as seconds and nanoseconds since 1970-01-01T00:00:00Z. */
export const Timestamp = /* @__PURE__ */ message("google.protobuf.Timestamp", {
  seconds: /* @__PURE__ */ field(1, "int64"),
  nanos: /* @__PURE__ */ field(2, "int32"),
});

/** A span of time. In a negative one, neither `seconds` nor `nanos` is positive. */
export const Duration = /* @__PURE__ */ message("google.protobuf.Duration", {
  seconds: /* @__PURE__ */ field(1, "int64"),
  nanos: /* @__PURE__ */ field(2, "int32"),
});
