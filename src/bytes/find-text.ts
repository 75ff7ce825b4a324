// The one decoder for text that people have saved or piped: UTF-8 or UTF-16, with or without a byte order mark.
import { decodeUtf8 } from "./utf8.ts";
import { concatBytes } from "./view.ts";

/** The text of a file, without its byte order mark and with "\n" line ends, or undefined if it is not text. */
export function findText(bytes: Uint8Array): string | undefined {
  return decodeIn(encodingOf(bytes), bytes)?.replace(/^\ufeff+/, "");
}

/** The line of the first bytes that `findText` refuses, counted from 1. */
export function firstBadLine(bytes: Uint8Array, encoding = encodingOf(bytes)): number {
  let line = 1;
  for (let start = 0; start < bytes.length; line++) {
    const end = lineEnd(encoding, bytes, start);
    if (decodeIn(encoding, bytes.subarray(start, end)) === undefined) break;
    start = end;
  }
  return line;
}

/** As `findText`, for text that is used as it arrives. `refuse` makes the error for a line that is not text. */
export async function* textChunks(
  chunks: AsyncIterable<Uint8Array>,
  refuse: (line: number) => Error,
): AsyncGenerator<string> {
  let encoding: Charset | undefined;
  let held: Uint8Array = new Uint8Array(0);
  let line = 1;
  let isStart = true;
  const take = (end: number): string => {
    encoding ??= encodingOf(held);
    const text = decodeIn(encoding, held.subarray(0, end));
    if (text === undefined) throw refuse(line - 1 + firstBadLine(held, encoding));
    held = held.subarray(end);
    line += text.split("\n").length - 1;
    const content = isStart ? text.replace(/^\ufeff+/, "") : text;
    isStart &&= content === "";
    return content;
  };
  for await (const chunk of chunks) {
    held = concatBytes([held, chunk]);
    if (encoding || held.length >= 2) yield take(settledLength(encoding ?? encodingOf(held), held));
  }
  yield take(held.length);
}

type Charset = "utf-8" | "utf-16le" | "utf-16be";

/** Few enough for their units to be the arguments of one call. */
const UTF16_PIECE_BYTES = 8192;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Without a byte order mark, the first character's zero byte gives the order, as all our notations begin in ASCII. */
function encodingOf([first, second]: Uint8Array): Charset {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function decodeIn(encoding: Charset, bytes: Uint8Array): string | undefined {
  const text = encoding === "utf-8" ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding);
  return text === undefined || text.includes("\0") ? undefined : text.replace(/\r\n?/g, "\n");
}

/** This is done by hand, as some hosts have no TextDecoder, and most polyfills know only UTF-8. */
function decodeUtf16(bytes: Uint8Array, encoding: Charset): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  let text = "";
  for (let start = 0; start < bytes.length; start += UTF16_PIECE_BYTES) {
    const end = Math.min(start + UTF16_PIECE_BYTES, bytes.length);
    const units: number[] = [];
    for (let offset = start; offset < end; offset += 2) units.push(unitAt(encoding, bytes, offset));
    // Binary data mostly shows itself early.
    if (units.includes(0)) return undefined;
    text += String.fromCharCode(...units);
  }
  return /\p{Cs}/u.test(text) ? undefined : text;
}

function unitWidth(encoding: Charset): number {
  return encoding === "utf-8" ? 1 : 2;
}

function unitAt(encoding: Charset, bytes: Uint8Array, offset: number): number {
  if (encoding === "utf-8") return bytes[offset];
  return encoding === "utf-16le" ? bytes[offset] + bytes[offset + 1] * 256 : bytes[offset] * 256 + bytes[offset + 1];
}

function lineEnd(encoding: Charset, bytes: Uint8Array, start: number): number {
  const width = unitWidth(encoding);
  let offset = start;
  while (offset < bytes.length && unitAt(encoding, bytes, offset) !== LINE_FEED) offset += width;
  return offset + width;
}

/** How many of the bytes can be decoded now. Part of a character waits for its rest, and "\r" for a "\n". */
function settledLength(encoding: Charset, bytes: Uint8Array): number {
  const width = unitWidth(encoding);
  const end = bytes.length - (bytes.length % width);
  const last = unitAt(encoding, bytes, end - width);
  const isHighSurrogate = last >= 0xd800 && last < 0xdc00;
  if (last === CARRIAGE_RETURN || isHighSurrogate) return end - width;
  if (encoding !== "utf-8" || !(last >= 0x80)) return end;
  let start = end - 1;
  while (start > 0 && start > end - 4 && (bytes[start] & 0xc0) === 0x80) start--;
  return start;
}
