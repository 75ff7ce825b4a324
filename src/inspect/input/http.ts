// HTTP requests and replies, as they go over the wire or as `curl -i` prints them.
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { concatBytes } from "../../bytes/view.ts";
import { printable } from "../../support/printable.ts";
import { isMessage } from "../../wire/scan.ts";
import { type InspectError, invalidInput } from "../error.ts";
import type { Budget } from "./budget.ts";
import { type Compression, expand, findCompression, tryToExpand } from "./compressed.ts";

/** A body without its content encoding. Header names are in lower case. */
export interface Body {
  headers: Map<string, string>;
  bytes: Uint8Array;
  /** The compressions that were taken off it. */
  layers: string[];
}

const START_LINE = /^(?:HTTP\/\d(?:\.\d)? \d{3}\b|[A-Z]{3,7} \S+ HTTP\/\d(?:\.\d)?\r?\n)/;
const LONGEST_START_LINE = 16_384;
const LINE_FEED = 10;

export const ENCODINGS = new Map<string | undefined, Compression>([
  ["gzip", "gzip"],
  ["x-gzip", "gzip"],
  ["deflate", "zlib"],
  ["br", "brotli"],
  ["zstd", "zstd"],
  ["snappy", "snappy"],
]);

export function isHttp(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, LONGEST_START_LINE);
  return START_LINE.test(decodeUtf8Leniently(start.subarray(0, start.indexOf(LINE_FEED) + 1)));
}

/** What is left of a capture. */
interface Cursor {
  rest: Uint8Array;
}

export async function httpBodies(capture: Uint8Array, budget: Budget): Promise<Body[]> {
  const cursor = { rest: capture };
  const bodies: Body[] = [];
  while (cursor.rest.length > 0) {
    if (!isHttp(cursor.rest)) throw httpError("other bytes follow a body, so its length may be wrong");
    const startLine = takeLine(cursor);
    const headers = takeHeaders(cursor);
    const hasLength = headers.has("content-length") || headers.has("transfer-encoding");
    const isBodiless = /^\S+ (1..|204|304)\b/.test(startLine) || (/^(GET|HEAD) /.test(startLine) && !hasLength);
    // `curl -L` prints the headers of a redirect, and not its body.
    const isOmitted = isHttp(cursor.rest) && headers.get("content-length") !== "0";
    if (!isBodiless && !isOmitted) bodies.push(await takeBody(cursor, headers, budget));
    while (cursor.rest[0] === LINE_FEED || cursor.rest[0] === 13) cursor.rest = cursor.rest.subarray(1);
  }
  return bodies;
}

function takeHeaders(cursor: Cursor): Body["headers"] {
  const headers = new Map<string, string>();
  for (let line = takeLine(cursor); line; line = takeLine(cursor)) {
    const colon = line.indexOf(":");
    if (colon < 0) throw httpError(`expected a header or an empty line, found "${printable(line.slice(0, 40))}"`);
    const value = line.slice(colon + 1).trim();
    headers.set(line.slice(0, colon).toLowerCase(), value.toLowerCase());
  }
  return headers;
}

/** curl undoes chunks, and with `--compressed` the encoding, but still prints the headers that announce them. */
async function takeBody(cursor: Cursor, headers: Body["headers"], budget: Budget): Promise<Body> {
  const layers = compressionsOf(headers.get("content-encoding") ?? "");
  const { rest } = cursor;
  const declared = headers.get("content-length");
  if (declared !== undefined && !/^\d+$/.test(declared)) throw httpError("Content-Length is not a number");
  const isChunked =
    headers.get("transfer-encoding")?.includes("chunked") &&
    /^[\da-f]+(;.*)?\r?\n/i.test(decodeUtf8Leniently(rest.subarray(0, 200)));
  const length = Number(declared ?? rest.length);
  cursor.rest = isChunked ? rest : rest.subarray(length);
  let bytes = isChunked ? takeChunks(cursor) : rest.subarray(0, length);
  for (const [index, layer] of layers.entries()) {
    const plain = findCompression(bytes) ? undefined : await tryToExpand(bytes, layer, budget);
    if (!plain && index === 0 && !isChunked && !findCompression(bytes) && isPlain(rest, headers)) {
      cursor.rest = rest.subarray(rest.length);
      return { headers, bytes: rest, layers: [] };
    }
    if (bytes.length > 0) bytes = plain ?? (await expand(bytes, layer, budget));
  }
  if (!isChunked && length > rest.length) {
    throw httpError(`a body is cut short: expected ${length} bytes, found ${rest.length}`);
  }
  return { headers, bytes, layers };
}

function isPlain(bytes: Uint8Array, headers: Body["headers"]): boolean {
  return isMessage(bytes) || /json|^text\//.test(headers.get("content-type") ?? "");
}

/** In the order to undo them. */
function compressionsOf(header: string): Compression[] {
  const names = header.split(/[\s,]+/).filter((name) => name && name !== "identity");
  return names.reverse().map((name) => {
    const compression = ENCODINGS.get(name);
    if (!compression) throw httpError(`barewire cannot open the content encoding "${printable(name.slice(0, 40))}"`);
    return compression;
  });
}

function takeChunks(cursor: Cursor): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (;;) {
    const size = Number(`0x${takeLine(cursor).split(";", 1)[0]}`);
    if (size === 0) break;
    if (!(size <= cursor.rest.length)) throw httpError("a chunk is cut short, or has no size");
    chunks.push(cursor.rest.subarray(0, size));
    cursor.rest = cursor.rest.subarray(size);
    if (takeLine(cursor) !== "") throw httpError("a chunk is longer than its size");
  }
  // These are the trailers.
  if (cursor.rest.length > 0) takeHeaders(cursor);
  return concatBytes(chunks);
}

function takeLine(cursor: Cursor): string {
  const end = cursor.rest.indexOf(LINE_FEED);
  if (end < 0) throw httpError("it is cut short");
  const line = decodeUtf8Leniently(cursor.rest.subarray(0, end));
  cursor.rest = cursor.rest.subarray(end + 1);
  return line.trimEnd();
}

function httpError(problem: string): InspectError {
  return invalidInput(`in the HTTP capture, ${problem}`);
}
