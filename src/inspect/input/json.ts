import { findText } from "../../bytes/find-text.ts";
import { encodeUtf8 } from "../../bytes/utf8.ts";
import { isMessage } from "../../wire/scan.ts";
import { looksLikeHar } from "./har.ts";
import { BYTES_AS_JSON } from "./literals.ts";

/** The text of an input that is a JSON object with a key, unless it is a valid message or a form that holds bytes. */
export function findJsonObject(data: string | Uint8Array): string | undefined {
  const bytes = typeof data === "string" ? encodeUtf8(data) : data;
  const text = findText(bytes) ?? "";
  if (BYTES_AS_JSON.test(text) || looksLikeHar(text)) return undefined;
  return /^\s*\{\s*("|\/\/)/.test(text) && !isMessage(bytes) ? text : undefined;
}
