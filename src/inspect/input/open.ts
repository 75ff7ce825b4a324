import { findText, firstBadLine } from "../../bytes/find-text.ts";
import { encodeUtf8 } from "../../bytes/utf8.ts";
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { printable } from "../../support/printable.ts";
import { isMessage } from "../../wire/scan.ts";
import { readOptions } from "../arguments.ts";
import { InspectError, invalidInput, invalidOption, isReadingError } from "../error.ts";
import { type Budget, createBudget } from "./budget.ts";
import { choose, isValid, type TextForm } from "./choose.ts";
import { isAnnotated, withoutComments } from "./comments.ts";
import { holdsRun, JSON_START, likelyChoices, readForm, refuseShortened } from "./forms.ts";
import { looksLikeHar } from "./har.ts";
import { isHttp } from "./http.ts";
import { findLog, openLines, openLog, warnOfOtherBase } from "./lines.ts";
import { findQuoted, withoutFence } from "./literals.ts";
import { type Open, type OpenedInput, withLayer } from "./opened.ts";
import { decodeText, encodingError, isLegacyText, isTyped } from "./text.ts";
import { isWrapper, unwrap, WRAPPERS, type Wrapper } from "./wrappers.ts";

// biome-ignore format: the text forms, and then the wrappers
export const INPUT_FORMATS = [
  "binary", "hex", "dump", "base64", "base64url", "base58", "decimal", "escapes",
  ...WRAPPERS, "lines",
] as const;
/** An encoding, a compression or a framing that `openInput` can read. */
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** Options for `openInput`. */
export interface InputOptions {
  /** The input format, which is otherwise detected. With "binary", the bytes are returned as they are. */
  format?: InputFormat;
  /** The largest size in bytes that the input may expand to. 256 MiB by default. */
  maxBytes?: number;
  /** With "bytes", the result need not be a valid message, and a wrapper is removed only if `format` names it. */
  expect?: "message" | "bytes";
}

/**
 * Returns the messages in binary data or in text, such as hex or base64. It removes any compression, frames, records
 * or HTTP capture around them, and lists what it removed in `detected`.
 * @example await openInput("08 96 01") // { messages: [Uint8Array [8, 150, 1]], detected: ["hex"] }
 */
export async function openInput(data: ByteInput | string, options?: InputOptions): Promise<OpenedInput> {
  const { format, maxBytes, expect } = readOptions(options, ["format", "maxBytes", "expect"]);
  if (format !== undefined && !INPUT_FORMATS.includes(format)) {
    throw invalidOption(`the input format must be one of ${INPUT_FORMATS.join(", ")}`);
  }
  if (expect && expect !== "message" && expect !== "bytes") throw invalidOption('expect must be "message" or "bytes"');
  const budget = createBudget(maxBytes);
  const bytes = typeof data === "string" ? encodeUtf8(data) : toBytes(data);
  if (format === "binary") return { messages: [bytes], detected: [] };
  const wrapper = isWrapper(format) ? format : undefined;
  const forced = isWrapper(format) ? undefined : format;
  const anyBytes = expect === "bytes" && !wrapper;
  const text = (forced ? decodeText(bytes) : findText(bytes)) ?? "";
  const open = async (content: Uint8Array): Promise<OpenedInput> =>
    anyBytes ? { messages: [content], detected: [] } : unwrap(content, budget, wrapper);
  if (forced === "lines") return openLines(text, budget, open);
  // Comments annotate the fields of one message.
  const hasComments = (): boolean => withoutComments(text) !== text || isAnnotated(withoutFence(text));
  const log = wrapper || hasComments() ? undefined : findLog(text, forced);
  if (log && log !== "unsure") {
    return { ...(await openLog(text, log, budget, open)), ...(forced ? {} : warnOfOtherBase(text, log)) };
  }
  const opened = await openWhole({ bytes, text, forced, wrapper, anyBytes, budget, open }).catch((error) => {
    const needsAdvice = isReadingError(error) && FROM_GDB.test(text) && !error.message.includes("x/");
    if (needsAdvice) error.message += "; in gdb, print the bytes with x/Nxb, where N is their number";
    throw error;
  });
  return log ? { ...opened, mayBeLines: true } : opened;
}

/** How gdb starts the output of `print` and of `x`. */
const FROM_GDB = /^(?:\$\d+ = |0x[\da-f]+(?: <\S{1,200}>)?:\t)/m;
const MAY_BE_BASE64 = "this was read as plain hex, but it is a valid message only as base64 (--in base64)";
const MAY_BE_HEX = "this was read as base64, since it is no message as plain hex (--in hex)";
const MAY_BE_BINARY = "; if this is a binary message that holds such text, give --in binary";

interface Opening {
  bytes: Uint8Array;
  text: string;
  forced: TextForm | undefined;
  wrapper: Wrapper | undefined;
  anyBytes: boolean;
  budget: Budget;
  open: Open;
}

async function openWhole(opening: Opening): Promise<OpenedInput> {
  const { bytes, text, forced, wrapper, anyBytes, budget, open } = opening;
  const openTaken = async ({ form, bytes, ...remarks }: ReturnType<typeof choose>): Promise<OpenedInput> => ({
    ...withLayer(forced ?? form, await open(bytes)),
    ...remarks,
  });
  if (forced) return openTaken(readForm(forced, text, budget));

  // If no form gives a valid message, use the result of the most likely form: its broken bytes, or its error.
  let fallback: OpenedInput | Error | undefined;
  let isDump = false;
  const isCapture = isHttp(bytes) || looksLikeHar(text);
  for (const choice of isCapture ? [] : likelyChoices(text)) {
    const [{ form }] = choice.readings;
    const isBase64 = form.startsWith("base64");
    const mayBeProse = isBase64 && areWords(findQuoted(text)?.body ?? text);
    isDump ||= form === "dump";
    try {
      const opened = await openTaken(choose(choice, budget));
      if (anyBytes ? isValid(opened.messages[0]) : isUnderstood(opened, 1)) {
        if (!isBase64 || !isHex(fallback)) return opened;
        // Where any bytes will do, hex that is no message is no sign of a mistake.
        return anyBytes ? { ...fallback, warning: MAY_BE_BASE64 } : { ...opened, warning: MAY_BE_HEX };
      }
      if (anyBytes || !mayBeProse) fallback ??= opened;
    } catch (error) {
      if (!isReadingError(error) || error.code === "too-large") throw error;
      if (!mayBeProse && !(isBase64 && anyBytes)) fallback ??= error;
    }
  }
  if (anyBytes && fallback && !(fallback instanceof Error)) return fallback;
  // Binary data can look like text. If it is a valid message as it is, only a run of bytes takes priority.
  const isPlainHex = isHex(fallback) && !/[#/"'<]/.test(text) && !isAnnotated(text);
  const isSurelyText = fallback !== undefined && (isPlainHex || isDump || holdsRun(text));
  if (fallback && (isSurelyText || (wrapper && fallback instanceof Error) || !isMessage(bytes))) {
    if (!(fallback instanceof Error)) return isPlainHex ? fallback : refuseInnerText(fallback);
    refuseShortened(text);
    if (isMessage(bytes) && !isPlainHex && !isDump) fallback.message += MAY_BE_BINARY;
    throw fallback;
  }
  if ((isMessage(bytes) || (anyBytes && !isCapture)) && holdsRun(text)) {
    throw new InspectError("invalid-text", `expected printed bytes alone, found other text round them${MAY_BE_BINARY}`);
  }
  const opened = await open(bytes);
  if (anyBytes) return opened;
  if (isUnderstood(opened, 0)) return refuseInnerText(opened);
  if (!text && isLegacyText(bytes)) throw encodingError(undefined, firstBadLine(bytes));
  if (!isTyped(text)) return opened;
  refuseShortened(text);
  throw unknownText(text);
}

function isHex(outcome: OpenedInput | Error | undefined): outcome is OpenedInput {
  return !(outcome instanceof Error) && outcome?.detected[0] === "hex";
}

/** Compression and base64 hold JSON as often as they hold protobuf. */
function refuseInnerText(opened: OpenedInput): OpenedInput {
  const { messages, detected } = opened;
  if (detected.length === 0 || messages.length !== 1 || isMessage(messages[0])) return opened;
  const text = findText(messages[0]) ?? "";
  if (!JSON_START.test(text)) return opened;
  throw invalidInput(`the ${detected.at(-1)} holds JSON text, not the bytes of a message`);
}

/** Whether a wrapper was found, beyond the layers that are known, or a valid message. */
function isUnderstood({ messages, detected }: OpenedInput, knownLayers: number): boolean {
  return detected.length > knownLayers || isMessage(messages[0]);
}

/** Any word is base64 of something. Real base64 has digits, signs or capitals in mid-word. */
function areWords(text: string): boolean {
  return !/[\d+/=]|\w[A-Z]/.test(text);
}

function unknownText(text: string): InspectError {
  const kind = JSON_START.test(text)
    ? "JSON text, not the bytes of a message"
    : "text in no known form of bytes (hex, base64, a dump, an array or escapes), and no valid message as binary";
  return new InspectError("invalid-text", `this is ${kind}; it begins "${printable(text.trim().slice(0, 24))}"`);
}
