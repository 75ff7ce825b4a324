import { splitFrames } from "../../wire/frames.ts";
import { isMessage } from "../../wire/scan.ts";
import { varintEnd, varintNumber } from "../../wire/varint.ts";
import { InspectError } from "../error.ts";
import { openFrames } from "../frames.ts";
import { type Budget, inflate, isGzip } from "./gzip.ts";

/** The messages of an input, and the layers that were taken off them, outermost first. */
export interface OpenedInput {
  messages: Uint8Array[];
  detected: string[];
  /** Set if lines were read as one message, though each may be a message. The format "lines" reads them so. */
  mayBeLines?: true;
  /** Set if blank lines between messages were skipped. The format "lines" reads each as an empty message. */
  hasBlankLines?: true;
}

export type Wrapper = "gzip" | "grpc" | "delimited";

const MAX_LAYERS = 8;

/** Opens the wrapper that is named or that the bytes clearly are in. A message stays as it is. */
export async function unwrap(bytes: Uint8Array, budget: Budget, forced?: Wrapper, depth = 0): Promise<OpenedInput> {
  const wrapper = forced ?? findWrapper(bytes);
  if (!wrapper) return { messages: [bytes], detected: [] };
  if (wrapper === "grpc") return openFrames(bytes, budget);
  if (wrapper === "gzip") {
    if (depth === MAX_LAYERS)
      throw new InspectError("too-deep", `gzip is nested over the limit of ${MAX_LAYERS} layers`);
    const { messages, detected } = await unwrap(await inflate(bytes, "gzip", budget), budget, undefined, depth + 1);
    return { messages, detected: ["gzip", ...detected] };
  }
  const messages = splitDelimited(bytes);
  if (!messages) throw new InspectError("invalid-input", "a length in the delimited stream runs past the end");
  return { messages, detected: ["delimited stream"] };
}

/** A run of zeros would pass for empty frames or messages, so it is no evidence of them. */
function findWrapper(bytes: Uint8Array): Wrapper | undefined {
  if (isMessage(bytes)) return undefined;
  if (isGzip(bytes)) return "gzip";
  if (bytes.length !== 5 && bytes.every((byte) => byte === 0)) return undefined;
  if (typeof splitFrames(bytes) !== "string") return "grpc";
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
