import { fromBase64, toBase64 } from "../bytes/base64.ts";
import { type ByteInput, viewOf } from "../bytes/view.ts";
import { attempt } from "../support/attempt.ts";
import { describe, kindOf } from "../support/describe.ts";

/** Headers or trailers, keyed by lower-case name. Values are bytes if the name ends in "-bin", and text otherwise. */
export type Metadata = Record<string, (string | Uint8Array)[]>;

/** Metadata to send, with one value or a list of values for each name. */
export type MetadataInit = Readonly<Record<string, string | ByteInput | readonly (string | ByteInput)[]>>;

export type HeaderList = [name: string, value: string][];

/** Node sends no more than this by default, and few servers take as much. */
export const MAX_METADATA_BYTES = 65_536;

/** The headers that the protocol itself sets, or that HTTP/2 forbids. */
const RESERVED =
  /^(content-(type|length)|te|host|connection|keep-alive|proxy-connection|transfer-encoding|upgrade|http2-settings|grpc-(timeout|encoding|accept-encoding))$/;

/** Errors name the header and never its value, which may be a secret. */
export function toHeaders(metadata: MetadataInit, refuse: (problem: string) => Error): HeaderList {
  if (kindOf(metadata) !== "Object") throw refuse(`metadata must be a plain object, not ${describe(metadata)}`);
  return Object.entries(metadata).flatMap(([key, values]) => {
    const name = key.toLowerCase();
    if (!/^[\da-z_.-]+$/.test(name)) throw refuse("a metadata name has only letters, digits, and _ . or -");
    if (RESERVED.test(name)) throw refuse(`the metadata name ${name} is reserved`);
    const list = Array.isArray(values) ? values : [values];
    return list.map((value): HeaderList[0] => [name, headerValue(name, value, refuse)]);
  });
}

function headerValue(name: string, value: unknown, refuse: (problem: string) => Error): string {
  if (name.endsWith("-bin")) {
    const bytes = viewOf(value);
    if (!bytes) throw refuse(`the metadata ${name} takes bytes`);
    return toBase64(bytes).replace(/=+$/, "");
  }
  if (typeof value === "string" && /^[ -~]*$/.test(value)) return value.trim();
  throw refuse(`the metadata ${name} takes printable ASCII; for anything else, use bytes and a name that ends in -bin`);
}

export function fromHeaders(headers: HeaderList): Metadata {
  const metadata: Metadata = Object.create(null);
  for (const [name, value] of headers) {
    metadata[name] ??= [];
    // HTTP may join the values of one name with commas, which base64 never holds.
    if (name.endsWith("-bin")) for (const part of value.split(",")) metadata[name].push(binaryValue(part.trim()));
    else metadata[name].push(value);
  }
  return metadata;
}

/** A value that is not base64 stays text, so that one bad header does not hide the call's outcome. */
function binaryValue(text: string): string | Uint8Array {
  return attempt(() => fromBase64(text)) ?? text;
}

/** A name's values in `over` replace its values in `base`. */
export function overlay(base: HeaderList, over: HeaderList): HeaderList {
  return [...base.filter(([name]) => headerOf(over, name) === undefined), ...over];
}

/** The size of a header list as HTTP/2 counts it: each name and value, and 32 bytes more for each header. */
export function sizeOf(headers: HeaderList): number {
  return headers.reduce((size, [name, value]) => size + name.length + value.length + 32, 0);
}

export function headerOf(headers: HeaderList, name: string): string | undefined {
  return headers.find((header) => header[0] === name)?.[1];
}
