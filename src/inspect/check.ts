import { type ByteInput, toBytes } from "../bytes/view.ts";
import type { Codec } from "../codec/types.ts";
import { WireError } from "../wire/error.ts";
import { readFields } from "../wire/fields.ts";
import { isMessage } from "../wire/scan.ts";

/** The bytes, if they are a message. Otherwise the `WireError` says which of several inputs is not. */
export function checkMessage(name: string, input: ByteInput, type?: Codec): Uint8Array {
  const bytes = toBytes(input);
  try {
    if (!isMessage(bytes)) readFields(bytes);
    type?.decode(bytes);
    return bytes;
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    throw new WireError(
      error.code,
      `${name} is no ${type?.name ?? "message"}: ${error.reason}`,
      error.offset,
      error.path,
    );
  }
}
