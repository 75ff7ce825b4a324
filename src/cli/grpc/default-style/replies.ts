// Prints the replies of `call`, each as it arrives.

import type { Codec } from "../../../codec/types.ts";
import { SchemaError } from "../../../formats/error.ts";
import { toJson } from "../../../formats/json/print.ts";
import { toText } from "../../../formats/text/print.ts";
import { onlyReply, readAs } from "../../../grpc/client.ts";
import { decodeRaw } from "../../../inspect/notation/decode-raw.ts";
import { Writer } from "../../../wire/writer.ts";
import { JSON_FLAGS, messageOf } from "../../core/error-message.ts";
import { printBytes } from "../../io/output.ts";
import { print, printLine, warn, warnOfUnknownFields } from "../../io/print.ts";
import { headingOf } from "../../io/split-text.ts";
import type { WithTypes } from "../any-types.ts";
import type { CallValues } from "../call-options.ts";

export async function printBinary(
  replies: AsyncIterable<Uint8Array>,
  tag: number | undefined,
  out: string | undefined,
): Promise<void> {
  if (tag === undefined) return printBytes(await onlyReply(replies), out);
  for await (const reply of replies) await printBytes(new Writer().bytes(tag, reply).finish(), out);
}

/** A heading separates the replies, so that the output is valid input for `call` and `encode`. */
export async function printTexts(replies: AsyncIterable<Uint8Array>, type: Codec | undefined): Promise<void> {
  let index = 0;
  for await (const reply of replies) {
    const text = type ? toText(type, readAs(type, reply)) : decodeRaw(reply);
    await print(index > 0 ? headingOf(index) + text : text);
    index++;
  }
}

export async function printJson(
  replies: AsyncIterable<Uint8Array>,
  type: Codec,
  values: CallValues,
  withTypes: WithTypes,
): Promise<void> {
  const layout = {
    emitDefaults: values["emit-defaults"],
    protoNames: values["proto-names"],
    enumNumbers: values["enum-numbers"],
    indent: 2,
    onUnknownFields: warnOfUnknownFields,
  };
  for await (const reply of replies) {
    const value = readAs(type, reply);
    const text = await withTypes((options) => toJson(type, value, { ...options, ...layout })).catch((error) => {
      if (!(error instanceof SchemaError)) throw error;
      // The call has had its effect, so its reply must not be lost.
      warn(`${messageOf(error, JSON_FLAGS)}; this reply is in text format`);
      return toText(type, value);
    });
    await printLine(text);
  }
}
