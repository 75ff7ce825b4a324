import { ensure, invalidArgument } from "../grpc/server-error.ts";
import { checkOnlyOptions } from "../support/options.ts";

/** Random failures for the sandbox to inject. Each probability is from 0 (the default) to 1. */
export interface Faults {
  /** The probability that a call or a new stream fails with `internal`, and has no effect. */
  internal?: number;
  /** The probability that a POST call takes effect, but its reply is replaced by HTTP 502. */
  lostReplies?: number;
  /** The probability that an approval calls its webhook twice. */
  repeatedWebhooks?: number;
  /** With the same seed, the same calls in the same order get the same faults. Random by default. */
  seed?: number;
}

const KINDS = ["internal", "lostReplies", "repeatedWebhooks"] as const;

/** Decides at random whether to inject a fault of this kind now. */
export type ShouldInject = (kind: (typeof KINDS)[number]) => boolean;

export function createFaults(faults: Faults): ShouldInject {
  checkOnlyOptions(faults, [...KINDS, "seed"], (problem) => invalidArgument(`faults: ${problem}`));
  for (const kind of KINDS) {
    const share = faults[kind] ?? 0;
    ensure(typeof share === "number" && share >= 0 && share <= 1, `faults.${kind} must be a share from 0 to 1`);
  }
  ensure(Number.isSafeInteger(faults.seed ?? 0), "faults.seed must be an integer");
  const random = faults.seed === undefined ? Math.random : seededRandom(faults.seed);
  return (kind) => random() < (faults[kind] ?? 0);
}

/** A counter, scrambled by MurmurHash3's finalizer so that neighbouring seeds differ from the first draw. */
function seededRandom(seed: number): () => number {
  let counter = seed | 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
