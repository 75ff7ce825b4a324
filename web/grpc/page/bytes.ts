// A message's bytes: a short view in hex, and the way to the playground's full one.

import { toBase64 } from "../../../src/bytes/base64.ts";
import { toHex } from "../../../src/bytes/hex.ts";
import { Reader } from "../../../src/wire/reader.ts";
import { I64, LEN, SGROUP, VARINT } from "../../../src/wire/tag.ts";
import { element, toast } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import { EMPTY, toFragment } from "../../shared/playground-link.ts";
import type { Catalog } from "./catalog.ts";

/** Browsers refuse longer URLs. Chromium's limit is twice this. */
const MAX_URL_LENGTH = 1_000_000;

/** The first bytes in hex, with a color for each field. */
export function hexOf(bytes: Uint8Array, limit: number): HTMLElement[] {
  const shown = Math.min(bytes.length, limit);
  const spans: HTMLElement[] = [];
  let start = 0;
  for (const { end, title } of fieldsOf(bytes)) {
    if (start >= shown) break;
    const hex = toHex(bytes.subarray(start, Math.min(end, shown))).replace(/..(?!$)/g, "$& ");
    spans.push(element("span", { "--hue": hueOf(spans.length), title }, hex));
    start = end;
  }
  return shown < bytes.length ? [...spans, element("i", {}, "…")] : spans;
}

function* fieldsOf(bytes: Uint8Array): Generator<{ end: number; title: string }> {
  try {
    for (const reader = new Reader(bytes); reader.next(); ) {
      const title = `field ${reader.field}`;
      readPast(reader);
      yield { end: reader.offset, title };
    }
  } catch {
    yield { end: bytes.length, title: "not a valid field" };
  }
}

function readPast(reader: Reader): void {
  if (reader.wireType === VARINT) reader.uint64();
  else if (reader.wireType === LEN) reader.bytes();
  else if (reader.wireType === SGROUP) reader.group();
  else if (reader.wireType === I64) reader.fixed64();
  else reader.fixed32();
}

/** The link holds the bytes and their type, and not the token. Bytes too large for a link are saved as a file. */
export function openInPlayground(catalog: Catalog, bytes: Uint8Array, typeName = ""): void {
  const protoset = catalog.descriptorSetFor(typeName);
  const schema = protoset ? { protoset, type: typeName } : {};
  const urlOf = (state: object): string => `/playground${toFragment({ ...EMPTY, ...state })}`;
  const url = urlOf({ ...schema, input: toBase64(bytes), format: "base64" });
  if (url.length <= MAX_URL_LENGTH) return void window.open(url, "_blank", "noopener");

  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  element("a", { href, download: `${typeName || "message"}.binpb` }).click();
  URL.revokeObjectURL(href);
  toast("This is too large for a link, so it was saved. Open the file in the playground.");
  window.open(urlOf(schema).length <= MAX_URL_LENGTH ? urlOf(schema) : urlOf({}), "_blank", "noopener");
}
