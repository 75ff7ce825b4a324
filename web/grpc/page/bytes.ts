// A message's bytes: a short view in hex, and the way to the playground's full one.

import { toBase64 } from "../../../src/bytes/base64.ts";
import { forEachField } from "../../../src/wire/scan.ts";
import { element, toast } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import { EMPTY, toFragment } from "../../shared/playground-link.ts";
import { spacedHex } from "../../shared/spaced-hex.ts";
import type { Catalog } from "./catalog.ts";

/** Browsers refuse longer URLs. Chromium's limit is twice this. */
const MAX_URL_LENGTH = 1_000_000;

/** The first bytes in hex, with a color for each field. */
export function hexOf(bytes: Uint8Array, limit: number): HTMLElement[] {
  const shown = Math.min(bytes.length, limit);
  const spans: HTMLElement[] = [];
  const add = (start: number, end: number, title: string): void => {
    const hex = spacedHex(bytes.subarray(start, Math.min(end, shown)));
    spans.push(element("span", { "--hue": hueOf(spans.length), title }, hex));
  };
  const stop = forEachField(bytes, 0, bytes.length, ({ number, start, end }) => {
    if (start >= shown) return false;
    add(start, end, `field ${number}`);
    return true;
  });
  if (stop < shown) add(stop, shown, "not a valid field");
  return shown < bytes.length ? [...spans, element("i", {}, "…")] : spans;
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
