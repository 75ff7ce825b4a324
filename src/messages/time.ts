import type { Infer } from "../codec/infer.ts";
import type { Timestamp } from "../wkt/time.ts";

export function timestampNow(): Infer<typeof Timestamp> {
  const epochMs = Date.now();
  return { seconds: BigInt(Math.floor(epochMs / 1000)), nanos: (epochMs % 1000) * 1e6 };
}
