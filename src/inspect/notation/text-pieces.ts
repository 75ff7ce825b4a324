import { CHUNK_BYTES } from "../../bytes/text-buffer.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { guardSize, MAX_TEXT_LENGTH, TEXT_TOO_LONG } from "../../support/size.ts";
import { InspectError } from "../error.ts";

const BATCH = 4096;

/** Valid UTF-8 as text, in pieces that each end with a whole character. */
export function* textPieces(bytes: Uint8Array): Iterable<string> {
  for (let start = 0; start < bytes.length; ) {
    let end = Math.min(bytes.length, start + CHUNK_BYTES);
    while (end < bytes.length && (bytes[end] & 0xc0) === 0x80) end++;
    yield decodeUtf8Leniently(bytes.subarray(start, end));
    start = end;
  }
}

export function joinText(pieces: Iterable<string>): string {
  return guardSize(InspectError, () => joinInBatches(pieces));
}

/** Joins in batches, as millions of small strings take many times the memory of their text. */
function joinInBatches(pieces: Iterable<string>): string {
  const batches: string[] = [];
  const batch: string[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    if (length > MAX_TEXT_LENGTH) throw new InspectError("too-large", TEXT_TOO_LONG);
    if (batch.push(piece) === BATCH) batches.push(batch.splice(0).join(""));
  }
  return batches.join("") + batch.join("");
}
