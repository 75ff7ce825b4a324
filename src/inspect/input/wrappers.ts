import { findText } from "../../bytes/find-text.ts";
import { isMessage } from "../../wire/scan.ts";
import { varintEnd, varintNumber } from "../../wire/varint.ts";
import { InspectError, invalidInput } from "../error.ts";
import { findFrames, openFrames } from "../frames.ts";
import { openBodies } from "./bodies.ts";
import type { Budget } from "./budget.ts";
import {
  COMPRESSIONS,
  expand,
  findCompression,
  mayBeZlib,
  refuseClosedFormat,
  startsWith,
  tryToExpand,
} from "./compressed.ts";
import { harBodies, looksLikeHar } from "./har.ts";
import { httpBodies, isHttp } from "./http.ts";
import { type OpenedInput, withLayer } from "./opened.ts";
import { openConfluent, splitTfRecords } from "./records.ts";

/** The wrappers that can be asked for by name. The others are known by their headers. */
export const WRAPPERS = [...COMPRESSIONS, "grpc", "delimited", "uint32be", "uint32le"] as const;
export type Wrapper = (typeof WRAPPERS)[number];

export function isWrapper(format: string | undefined): format is Wrapper {
  return WRAPPERS.includes(format as Wrapper);
}

const PREFIXES = ["uint32be", "uint32le", "delimited"] as const;
const MAX_LAYERS = 8;
const KUBERNETES_MAGIC = "k8s\0";

/** Opens the wrapper that is named or that the bytes clearly are in. A message stays as it is. */
export async function unwrap(bytes: Uint8Array, budget: Budget, forced?: Wrapper, depth = 0): Promise<OpenedInput> {
  const inside = (content: Uint8Array): Promise<OpenedInput> => {
    if (depth < MAX_LAYERS) return unwrap(content, budget, undefined, depth + 1);
    throw new InspectError("too-deep", `wrappers are nested over the limit of ${MAX_LAYERS} layers`);
  };
  if (forced === "grpc") return openFrames(bytes, budget);
  if (forced === "delimited" || forced === "uint32be" || forced === "uint32le") {
    const messages = splitStream(bytes, forced);
    if (!messages) throw invalidInput(`a length in the ${forced} stream runs past the end`);
    return { messages, detected: [`${forced} stream`] };
  }

  // A magic number or a checksum is better evidence than bytes that happen to be a valid message.
  const compression = forced ?? findCompression(bytes);
  if (compression) return withLayer(compression, await inside(await expand(bytes, compression, budget)));
  if (isHttp(bytes)) return openBodies("HTTP capture", await httpBodies(bytes, budget), budget, inside);
  const records = splitTfRecords(bytes);
  if (records) return { messages: records, detected: ["TFRecord"] };
  const inflated = mayBeZlib(bytes) ? await tryToExpand(bytes, "zlib", budget) : undefined;
  if (inflated) return withLayer("zlib", await inside(inflated));
  if (isMessage(bytes)) return { messages: [bytes], detected: [] };

  refuseClosedFormat(bytes);
  if (startsWith(bytes, KUBERNETES_MAGIC)) {
    return { messages: [bytes.subarray(KUBERNETES_MAGIC.length)], detected: ["Kubernetes object"] };
  }
  const text = findText(bytes) ?? "";
  if (looksLikeHar(text)) return openBodies("HAR file", harBodies(text), budget, inside);
  const stream = findStream(bytes);
  // Lengths that fit exactly outweigh Confluent's header, unless the first message would start with a padded tag.
  const hasLengths = stream?.startsWith("uint32") && !(bytes[4] > 0x7f && bytes[5] === 0);
  const record = hasLengths ? undefined : openConfluent(bytes);
  if (record) return { messages: [record.message], detected: [`Confluent record of schema ${record.schemaId}`] };
  if (stream) return unwrap(bytes, budget, stream, depth);
  // These two have no header, so they count only if all the bytes expand to a valid message.
  for (const guess of depth === 0 ? (["snappy", "brotli"] as const) : []) {
    const plain = await tryToExpand(bytes, guess, budget);
    if (plain?.length && isMessage(plain)) return { messages: [plain], detected: [guess] };
  }
  return { messages: [bytes], detected: [] };
}

/** A run of zeros would pass for empty frames or messages, so it counts only as a single one. */
function findStream(bytes: Uint8Array): Wrapper | undefined {
  if (bytes.length !== 4 && bytes.length !== 5 && bytes.every((byte) => byte === 0)) return undefined;
  if (typeof findFrames(bytes) !== "string") return "grpc";
  const prefix = PREFIXES.find((prefix) => splitStream(bytes, prefix)?.every((message) => isMessage(message)));
  // A frame that is cut short begins with zeros too.
  return prefix === "delimited" && bytes[0] === 0 && bytes[1] === 0 ? undefined : prefix;
}

function splitStream(bytes: Uint8Array, prefix: (typeof PREFIXES)[number]): Uint8Array[] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isVarint = prefix === "delimited";
  const messages: Uint8Array[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const start = isVarint ? varintEnd(bytes, offset, bytes.length) : offset + 4;
    if (start < 0 || start > bytes.length) return undefined;
    offset = start + (isVarint ? varintNumber(bytes, offset, start) : view.getUint32(offset, prefix === "uint32le"));
    if (offset > bytes.length) return undefined;
    messages.push(bytes.subarray(start, offset));
  }
  return messages;
}
