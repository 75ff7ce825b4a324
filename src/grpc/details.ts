// The details of an error: google.rpc.Status, and the standard types that it may hold.

import { field, map, optional, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { attempt } from "../support/attempt.ts";
import { Any } from "../wkt/any.ts";
import { Duration } from "../wkt/time.ts";
import { textByName, textByNumber } from "./detail-text.ts";

/** One detail of an error. It is an Any, so `unpackAny` can decode a detail of the service's own type. */
export interface ErrorDetail {
  typeUrl: string;
  value: Uint8Array;
  /** The decoded message, if it has a standard type such as `google.rpc.ErrorInfo`. */
  decoded?: AnyMessage;
  /** The message in text format. Fields are named for the standard types, and numbered for all others. */
  text: string;
}

export const RpcStatus = message("google.rpc.Status", {
  code: field(1, "int32"),
  message: field(2, "string"),
  details: repeated(3, Any),
});

const LocalizedMessage = message("google.rpc.LocalizedMessage", {
  locale: field(1, "string"),
  message: field(2, "string"),
});
const QuotaViolation = message("google.rpc.QuotaFailure.Violation", {
  subject: field(1, "string"),
  description: field(2, "string"),
  apiService: field(3, "string"),
  quotaMetric: field(4, "string"),
  quotaId: field(5, "string"),
  quotaDimensions: map(6, "string", "string"),
  quotaValue: field(7, "int64"),
  futureQuotaValue: optional(8, "int64"),
});
const PreconditionViolation = message("google.rpc.PreconditionFailure.Violation", {
  type: field(1, "string"),
  subject: field(2, "string"),
  description: field(3, "string"),
});
const FieldViolation = message("google.rpc.BadRequest.FieldViolation", {
  field: field(1, "string"),
  description: field(2, "string"),
  reason: field(3, "string"),
  localizedMessage: field(4, LocalizedMessage),
});
const Link = message("google.rpc.Help.Link", { description: field(1, "string"), url: field(2, "string") });

export const DETAIL_TYPES = [
  LocalizedMessage,
  message("google.rpc.ErrorInfo", {
    reason: field(1, "string"),
    domain: field(2, "string"),
    metadata: map(3, "string", "string"),
  }),
  message("google.rpc.RetryInfo", { retryDelay: field(1, Duration) }),
  message("google.rpc.DebugInfo", { stackEntries: repeated(1, "string"), detail: field(2, "string") }),
  message("google.rpc.QuotaFailure", { violations: repeated(1, QuotaViolation) }),
  message("google.rpc.PreconditionFailure", { violations: repeated(1, PreconditionViolation) }),
  message("google.rpc.BadRequest", { fieldViolations: repeated(1, FieldViolation) }),
  message("google.rpc.RequestInfo", { requestId: field(1, "string"), servingData: field(2, "string") }),
  message("google.rpc.ResourceInfo", {
    resourceType: field(1, "string"),
    resourceName: field(2, "string"),
    owner: field(3, "string"),
    description: field(4, "string"),
  }),
  message("google.rpc.Help", { links: repeated(1, Link) }),
] as Codec[];

/** Details that cannot be read must not hide the status. Their bytes are still in the trailers. */
export function readDetails(status: unknown): ErrorDetail[] {
  const details = status instanceof Uint8Array ? attempt(() => RpcStatus.decode(status).details) : undefined;
  return (details ?? []).map(({ typeUrl, value }) => {
    const type = DETAIL_TYPES.find(({ name }) => typeUrl.endsWith(`/${name}`));
    const decoded = type && attempt(() => type.decode(value));
    if (type && decoded) return { typeUrl, value, decoded, text: textByName(type, decoded) };
    return { typeUrl, value, text: textByNumber(value) };
  });
}
