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
export const WRAPPERS = [...COMPRESSIONS, "grpc", "delimited"] as const;
export type Wrapper = (typeof WRAPPERS)[number];

export function isWrapper(format: string | undefined): format is Wrapper {
  return WRAPPERS.includes(format as Wrapper);
}

const MAX_LAYERS = 8;
const KUBERNETES_MAGIC = "k8s\0";

/** Opens the wrapper that is named or that the bytes clearly are in. A message stays as it is. */
export async function unwrap(bytes: Uint8Array, budget: Budget, forced?: Wrapper, depth = 0): Promise<OpenedInput> {
  const inside = (content: Uint8Array): Promise<OpenedInput> => {
    if (depth < MAX_LAYERS) return unwrap(content, budget, undefined, depth + 1);
    throw new InspectError("too-deep", `wrappers are nested over the limit of ${MAX_LAYERS} layers`);
  };
  if (forced === "grpc") return openFrames(bytes, budget);
  if (forced === "delimited") {
    const messages = splitDelimited(bytes);
    if (!messages) throw invalidInput("a length in the delimited stream runs past the end");
    return { messages, detected: ["delimited stream"] };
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
  const record = openConfluent(bytes);
  if (record) return { messages: [record.message], detected: [`Confluent record of schema ${record.schemaId}`] };
  const stream = findStream(bytes);
  if (stream) return unwrap(bytes, budget, stream, depth);
  // These two have no header, so they count only if all the bytes expand to a valid message.
  for (const guess of depth === 0 ? (["snappy", "brotli"] as const) : []) {
    const plain = await tryToExpand(bytes, guess, budget);
    if (plain?.length && isMessage(plain)) return { messages: [plain], detected: [guess] };
  }
  return { messages: [bytes], detected: [] };
}

/** A run of zeros would pass for empty frames or messages, so it is no evidence of them. */
function findStream(bytes: Uint8Array): Wrapper | undefined {
  if (bytes.length !== 5 && bytes.every((byte) => byte === 0)) return undefined;
  if (typeof findFrames(bytes) !== "string") return "grpc";
  // A frame that is cut short begins with zeros too.
  if (bytes[0] === 0 && bytes[1] === 0) return undefined;
  return splitDelimited(bytes)?.every((message) => isMessage(message)) ? "delimited" : undefined;
}

function splitDelimited(bytes: Uint8Array): Uint8Array[] | undefined {
  const messages: Uint8Array[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const start = varintEnd(bytes, offset, bytes.length);
    if (start < 0) return undefined;
    offset = start + varintNumber(bytes, offset, start);
    if (offset > bytes.length) return undefined;
    messages.push(bytes.subarray(start, offset));
  }
  return messages;
}
