import { expect } from "vitest";

const GROWTH = 16;
/** Quadratic work would take 256 times as long. */
const MAX_RATIO = 80;
const ATTEMPTS = 3;

/** In microseconds. The added millisecond keeps a very short run from inflating a ratio. */
async function processorTime(work) {
  const start = process.cpuUsage();
  await work();
  return process.cpuUsage(start).user + 1000;
}

/**
 * Checks that `work` takes time in proportion to its input, which `make(count)` gives. This is for work that cannot be
 * counted, as it happens inside the platform: in regular expressions, decoders and copies. It compares processor time,
 * which other programs do not add to, and takes the best of a few attempts, as any may meet a garbage collection.
 */
export async function expectLinearTime(work, make, count, label?) {
  const [small, large] = [make(Math.round(count / GROWTH)), make(count)];
  let baseline = Number.POSITIVE_INFINITY;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    baseline = Math.min(baseline, await processorTime(() => work(small)));
  }
  let ratio = Number.POSITIVE_INFINITY;
  for (let attempt = 0; attempt < ATTEMPTS && ratio >= MAX_RATIO; attempt++) {
    ratio = (await processorTime(() => work(large))) / baseline;
  }
  expect(ratio, label).toBeLessThan(MAX_RATIO);
}
