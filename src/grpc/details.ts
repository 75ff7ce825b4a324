import { toHex } from "../bytes/hex.ts";
import type { AnyMessage } from "../codec/types.ts";
import { toText } from "../formats/text/print.ts";
import { decodeRaw } from "../inspect/notation/decode-raw.ts";
import { DETAIL_TYPES, Status } from "./detail-types.ts";

/** One detail of an error. It is an Any, so `unpackAny` opens one of the service's own types. */
export interface ErrorDetail {
  typeUrl: string;
  value: Uint8Array;
  /** The message, if it is of one of the standard types, such as `google.rpc.ErrorInfo`. */
  decoded?: AnyMessage;
  /** The message in text format: by name for the standard types, and by field number for all others. */
  text: string;
}

/** Details that cannot be read must not hide the status. Their bytes are still in the trailers. */
export function readDetails(status: unknown): ErrorDetail[] {
  const details = status instanceof Uint8Array ? attempt(() => Status.decode(status).details) : undefined;
  return (details ?? []).map(({ typeUrl, value }) => {
    const type = DETAIL_TYPES.find(({ name }) => typeUrl.endsWith(`/${name}`));
    const decoded = type && attempt(() => type.decode(value));
    if (type && decoded) return { typeUrl, value, decoded, text: toText(type, decoded) };
    return { typeUrl, value, text: attempt(() => decodeRaw(value)) ?? `# ${toHex(value)}\n` };
  });
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
