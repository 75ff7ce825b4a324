import { toBase64 } from "../../../src/bytes/base64.ts";
import { element, toast } from "../../shared/dom.ts";
import { EMPTY, toFragment } from "../../shared/playground-link.ts";
import type { Catalog } from "./catalog.ts";

/** Browsers refuse longer URLs. Chromium's limit is twice this. */
const MAX_URL_LENGTH = 1_000_000;

/** The link has the bytes and their type, but not this page's token. Bytes too large for a link are saved as a file. */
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
