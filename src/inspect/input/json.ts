import { findText } from "../../bytes/find-text.ts";
import { utf8Encoder } from "../../bytes/utf8.ts";
import { isMessage } from "../../wire/scan.ts";

/** The text of an input that is a JSON object with a key. Bytes that are a valid message are never taken for one. */
export function findJsonObject(data: string | Uint8Array): string | undefined {
  const bytes = typeof data === "string" ? utf8Encoder.encode(data) : data;
  const text = findText(bytes) ?? "";
  return /^\s*\{\s*("|\/\/)/.test(text) && !isMessage(bytes) ? text : undefined;
}
