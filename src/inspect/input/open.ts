import { BytesError } from "../../bytes/error.ts";
import { findText } from "../../bytes/find-text.ts";
import { utf8Encoder } from "../../bytes/utf8.ts";
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { isMessage } from "../../wire/scan.ts";
import { readOptions } from "../arguments.ts";
import { InspectError, invalidOption } from "../error.ts";
import { likelyForms, TEXT_READERS, type TextForm } from "./forms.ts";
import { type Budget, createBudget } from "./gzip.ts";
import { openLines, openLinesOrWhole } from "./lines.ts";
import { decodeText } from "./text.ts";
import { type OpenedInput, unwrap, type Wrapper } from "./wrappers.ts";

// biome-ignore format: the text forms, and then the wrappers
export const INPUT_FORMATS = [
  "binary", "hex", "dump", "base64", "base64url", "base58", "decimal", "escapes",
  "gzip", "grpc", "delimited", "lines",
] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface InputOptions {
  /** Forces a reading. "binary" opens nothing. */
  format?: InputFormat;
  /** The most that the input may expand to. 256 MiB by default. */
  maxBytes?: number;
  /** "bytes" reads the text forms, but opens no wrapper unasked and needs no valid message. */
  expect?: "message" | "bytes";
}

/**
 * The messages in binary or text of any usual form, out of their gzip, gRPC frames or delimited stream.
 * @example await openInput("08 96 01") // { messages: [Uint8Array [8, 150, 1]], detected: ["hex"] }
 */
export async function openInput(data: ByteInput | string, options?: InputOptions): Promise<OpenedInput> {
  const { format, maxBytes, expect } = readOptions(options, ["format", "maxBytes", "expect"]);
  if (format !== undefined && !INPUT_FORMATS.includes(format)) {
    throw invalidOption(`the input format must be one of ${INPUT_FORMATS.join(", ")}`);
  }
  if (expect && expect !== "message" && expect !== "bytes") throw invalidOption('expect must be "message" or "bytes"');
  const budget = createBudget(maxBytes);
  const bytes = typeof data === "string" ? utf8Encoder.encode(data) : toBytes(data);
  if (format === "binary") return { messages: [bytes], detected: [] };
  const wrapper = format === "gzip" || format === "grpc" || format === "delimited" ? format : undefined;
  const forced = format === "gzip" || format === "grpc" || format === "delimited" ? undefined : format;
  const anyBytes = expect === "bytes" && !wrapper;
  const text = (forced ? decodeText(bytes) : findText(bytes)) ?? "";
  const open = async (content: Uint8Array): Promise<OpenedInput> =>
    anyBytes ? { messages: [content], detected: [] } : unwrap(content, budget, wrapper);
  if (forced === "lines") return openLines(text, budget, open);
  const whole = (): Promise<OpenedInput> => openWhole({ bytes, text, forced, wrapper, anyBytes, budget, open });
  return wrapper ? whole() : openLinesOrWhole(text, forced, budget, open, whole);
}

interface Opening {
  bytes: Uint8Array;
  text: string;
  forced: TextForm | undefined;
  wrapper: Wrapper | undefined;
  anyBytes: boolean;
  budget: Budget;
  open(content: Uint8Array): Promise<OpenedInput>;
}

async function openWhole({ bytes, text, forced, wrapper, anyBytes, budget, open }: Opening): Promise<OpenedInput> {
  // What the likeliest form gave, if no form gives a message: broken bytes, or the fault in the text.
  let fallback: OpenedInput | Error | undefined;
  for (const form of forced ? [forced] : likelyForms(text)) {
    try {
      const { messages, detected } = await open(TEXT_READERS[form](text, budget));
      const opened = { messages, detected: [form, ...detected] };
      if (anyBytes || detected.length > 0 || isMessage(messages[0])) return opened;
      fallback ??= opened;
    } catch (error) {
      if (!(error instanceof InspectError || error instanceof BytesError) || error.code === "too-large") throw error;
      // Hex with a digit missing is often valid base64, of other bytes.
      if (forced || (anyBytes && form === "hex")) throw error;
      if (!anyBytes || !form.startsWith("base64")) fallback ??= error;
    }
  }
  if (fallback instanceof Error) {
    if (wrapper || !isMessage(bytes)) throw fallback;
  } else if (fallback && (forced || fallback.detected[0] === "hex" || !isMessage(bytes))) return fallback;
  return open(bytes);
}
