// Prints the replies of `call`, each as it arrives.

import type { Codec } from "../../../codec/types.ts";
import { SchemaError } from "../../../formats/error.ts";
import { toJson } from "../../../formats/json/print.ts";
import { toText } from "../../../formats/text/print.ts";
import { onlyReply, readAs } from "../../../grpc/client.ts";
import { decodeRaw } from "../../../inspect/notation/decode-raw.ts";
import type { ServiceMethod } from "../../../schema/service.ts";
import { Writer } from "../../../wire/writer.ts";
import { JSON_FLAGS, messageOf } from "../../core/error-message.ts";
import { printBytes } from "../../io/output.ts";
import { jsonLayoutOf, print, printLine, warn } from "../../io/print.ts";
import { headingOf } from "../../io/split-text.ts";
import type { CallValues } from "../call-options.ts";
import type { PreparedCall } from "../prepared-call.ts";

type Replies = AsyncIterable<Uint8Array>;

export function printReplies(replies: Replies, call: PreparedCall): Promise<void> {
  const { replyFormat, method, values } = call;
  if (replyFormat === "binary") return printBinary(replies, values);
  if (replyFormat === "raw") return printTexts(replies, undefined);
  const { response } = method as ServiceMethod;
  return replyFormat === "text" ? printTexts(replies, response) : printJson(replies, response, call);
}

async function printBinary(replies: Replies, { "stream-response": asFields, tag, out }: CallValues): Promise<void> {
  if (!asFields) return printBytes(await onlyReply(replies), out);
  for await (const reply of replies) await printBytes(new Writer().bytes(Number(tag ?? 1), reply).finish(), out);
}

/** A heading separates the replies, so that the output is valid input for `call` and `encode`. */
async function printTexts(replies: Replies, type: Codec | undefined): Promise<void> {
  let index = 0;
  for await (const reply of replies) {
    const text = type ? toText(type, readAs(type, reply)) : decodeRaw(reply);
    await print(index > 0 ? headingOf(index) + text : text);
    index++;
  }
}

async function printJson(replies: Replies, type: Codec, { server, values }: PreparedCall): Promise<void> {
  const layout = jsonLayoutOf(values);
  for await (const reply of replies) {
    const value = readAs(type, reply);
    const text = await server
      .withTypes((options) => toJson(type, value, { ...options, ...layout }))
      .catch((error) => {
        if (!(error instanceof SchemaError)) throw error;
        // The call has had its effect, so its reply must not be lost.
        warn(`${messageOf(error, JSON_FLAGS)}; this reply is in text format`);
        return toText(type, value);
      });
    await printLine(text);
  }
}
