// The requests of `call`, from an argument, a file or standard input.
import { openInput } from "../../inspect/input/open.ts";
import { encodeRaw } from "../../inspect/notation/encode-raw.ts";
import { JSON_FLAGS, messageOf } from "../core/error-message.ts";
import { readTextFile } from "../io/read-text.ts";
import { readSource, takeStdin } from "../io/source.ts";
import { splitFields } from "./split-requests.ts";

export const FORMATS = ["json", "text", "raw", "binary"] as const;
export type Format = (typeof FORMATS)[number];

/** The text of `-d TEXT` or `-d @FILE`. Undefined for standard input, which is read while the call runs. */
export async function readRequestText(data: string): Promise<string | undefined> {
  if (data === "@" || data === "@-") return undefined;
  return data.startsWith("@") ? readTextFile(data.slice(1)) : data;
}

export function guessFormat(text: string): Format {
  const start = text.replace(/^(\s|#.*)+/, "");
  if (/^\d+\s*[:{<]/.test(start)) return "raw";
  return /^(?!(true|false|null)\s*$)([A-Za-z_]|\[\s*[A-Za-z_][\w./]*\s*\]\s*[:{<])/.test(start) ? "text" : "json";
}

export async function* textRequests(
  pieces: AsyncIterable<string>,
  format: Format,
  encode: (text: string) => Promise<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const piece of pieces) {
    count++;
    try {
      yield format === "raw" ? encodeRaw(piece) : await encode(piece);
    } catch (error) {
      throw new Error(`request ${count}: ${messageOf(error, JSON_FLAGS)}`);
    }
  }
}

/** A file or standard input holds raw bytes. An argument holds them as text, such as hex or base64. */
export async function* binaryRequests(data: string, isStream: boolean): AsyncGenerator<Uint8Array> {
  const path = data.startsWith("@") ? data.slice(1) || "-" : undefined;
  if (isStream && path === "-") return yield* splitFields(takeStdin());
  const messages = path ? [await readSource(path)] : (await openInput(data, { expect: "bytes" })).messages;
  yield* isStream ? splitFields(messages) : messages;
}
