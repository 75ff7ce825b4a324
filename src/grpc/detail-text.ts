// An error's details in text format.
import { toHex } from "../bytes/hex.ts";
import { compareText, encodeUtf8 } from "../bytes/utf8.ts";
import { concatBytes } from "../bytes/view.ts";
import { entryTypeOf, isDefault, type MessageType } from "../codec/reflect.ts";
import type { AnyMessage } from "../codec/types.ts";
import { rawChunks } from "../formats/text/print-raw.ts";
import { ProtocScanner } from "../formats/text/protoc-scan.ts";
import { escapeBytes } from "../syntax/escapes.ts";
import { MAX_DEPTH } from "../wire/limits.ts";

/**
 * What `toText` gives for a decoded detail of a standard type. Those hold only strings, integers and messages, and
 * `toText` itself would add about 3 kB to the bundle of every client.
 */
export function textByName(type: MessageType, message: AnyMessage, level = 0): string {
  const indent = "  ".repeat(level);
  let text = "";
  for (const field of type.fields) {
    const value = message[field.key];
    if (isDefault(field, value)) continue;
    const itemType = field.label === "map" ? entryTypeOf(type, field) : field.type;
    for (const item of value instanceof Map ? sortedEntries(value) : [value].flat()) {
      const rest =
        typeof itemType === "string"
          ? `: ${scalarText(item)}`
          : ` {\n${textByName(itemType as MessageType, item, level + 1)}${indent}}`;
      text += `${indent}${field.name}${rest}\n`;
    }
  }
  return message.$unknown ? text + rawText(concatBytes(message.$unknown), level) : text;
}

/** As `protoc --decode_raw` prints a message. Bytes that are not a valid message become a comment in hex. */
export function textByNumber(bytes: Uint8Array): string {
  const isMessage = new ProtocScanner(bytes).findFault(0, bytes.length, MAX_DEPTH, false) < 0;
  return isMessage ? rawText(bytes, 0) : `# ${toHex(bytes)}\n`;
}

function sortedEntries(map: Map<string, unknown>): AnyMessage[] {
  return Array.from(map, ([key, value]) => ({ key, value })).sort((a, b) => compareText(a.key, b.key));
}

function scalarText(value: unknown): string {
  return typeof value === "string" ? `"${escapeBytes(encodeUtf8(value))}"` : `${value}`;
}

function rawText(bytes: Uint8Array, level: number): string {
  return [...rawChunks(bytes, level)].join("");
}
