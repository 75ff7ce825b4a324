import { decompress, nodeZlib } from "../../bytes/compression.ts";
import type { Bytes } from "../../bytes/view.ts";
import { readLimit } from "../arguments.ts";
import { InspectError } from "../error.ts";

/** One allowance for all layers and frames of an input, so that many small bombs count as one large one. */
export interface Budget {
  readonly maxBytes: number;
  used: number;
}

export const MAX_INPUT_BYTES = 268_435_456;

export function createBudget(maxBytes = MAX_INPUT_BYTES): Budget {
  return { maxBytes: readLimit("maxBytes", maxBytes), used: 0 };
}

export function tooLarge({ maxBytes }: Budget): InspectError {
  const limit = { option: "maxBytes", value: maxBytes };
  return new InspectError("too-large", `the input expands to over the limit of ${maxBytes} bytes`, { limit });
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export async function inflate(bytes: Uint8Array, format: "gzip" | "deflate", budget: Budget): Promise<Bytes> {
  const plain = await decompress(bytes, format, budget.maxBytes - budget.used).catch(() => {
    const problem = `the ${format} data is broken or cut short, or other bytes follow it`;
    const limit =
      format === "gzip" && !nodeZlib() ? "; browsers and workers read one gzip member, with no padding" : "";
    throw new InspectError("invalid-input", problem + limit);
  });
  if (!plain) throw tooLarge(budget);
  budget.used += plain.length;
  return plain;
}
