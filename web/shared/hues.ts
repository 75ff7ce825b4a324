/** The hues that fields take in turn. Red is reserved for errors. */
const HUES = [255, 150, 65, 310, 200, 105];

export function hueOf(index: number): number {
  return HUES[Math.max(index, 0) % HUES.length];
}
