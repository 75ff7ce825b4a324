import { collect } from "../../bytes/stream.ts";
import type { Bytes } from "../../bytes/view.ts";
import { InspectError } from "../error.ts";

/** One allowance for all layers and frames of an input, so that many small bombs count as one large one. */
export interface Budget {
  readonly maxBytes: number;
  used: number;
}

export function createBudget(maxBytes = 268_435_456): Budget {
  if (!(maxBytes >= 0)) throw new InspectError("invalid-option", "maxBytes must be a number that is not negative");
  return { maxBytes, used: 0 };
}

export function tooLarge({ maxBytes }: Budget): InspectError {
  return new InspectError("too-large", `the input expands to over the limit of ${maxBytes} bytes (maxBytes)`);
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export async function inflate(bytes: Uint8Array, format: "gzip" | "deflate", budget: Budget): Promise<Bytes> {
  let offset = 0;
  // Small pieces, as a platform may inflate a whole piece before the limit is checked.
  const source = new ReadableStream<BufferSource>({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, offset + 16_384));
      else controller.close();
      offset += 16_384;
    },
  });
  const plain = await collect(source.pipeThrough(new DecompressionStream(format)), budget.maxBytes - budget.used).catch(
    () => {
      throw new InspectError("invalid-input", `the ${format} data is broken or cut short`);
    },
  );
  if (!plain) throw tooLarge(budget);
  budget.used += plain.length;
  return plain;
}
