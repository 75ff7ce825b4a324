// How well a LEN payload fits a packed run of floats, on the scale of score-payload.ts.

import { shortestFloat } from "../../formats/scalars.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";

/** Fewer than one random float in a thousand can be written with so few significant digits. */
const ROUND_DIGITS = 4;
/** Finding a float's digits is slow, and the first few values tell as much as all would. */
const MAX_DIGIT_SAMPLES = 3;

/** People do not write floats outside this range, while most random bits and small integers land there. */
export function isEverydayFloat(value: number): boolean {
  return Math.abs(value) > 1e-9 && Math.abs(value) < 1e13;
}

export function scoreFloats(bytes: Uint8Array, start: number, end: number, kind: Kind.Float | Kind.Double): number {
  const width = kind === Kind.Double ? 8 : 4;
  const size = end - start;
  if (size % width !== 0) return 0;
  const samples: number[] = [];
  let everyday = 0;
  let unusual = 0;
  const input = { source: bytes, offset: start, end };
  for (let count = 0; input.offset < end; count++) {
    const value = readScalar(input, kind) as number;
    if (value === 0) continue;
    if (!isEverydayFloat(value)) unusual++;
    else if (everyday++ < MAX_DIGIT_SAMPLES) samples.push(value);
    // A real run of floats has few tiny, huge or infinite values, so stop once more than one in eight is like that.
    if (unusual > 1 + count / 8) return 0.05;
  }
  // All zeros could as well be varints, which score 0.45. The other occurrences of the field then decide.
  if (everyday + unusual === 0) return 0.44;
  if (unusual * 16 > size / width || unusual >= everyday) return 0.05;
  if (isVisibleAscii(bytes, start, end)) return 0.4;

  const digits = Math.max(...samples.map((value) => digitsOf(kind === Kind.Float ? shortestFloat(value) : value)));
  // The double 1 has the bytes of the floats 0 and 1.875, so the reading with fewer digits wins.
  if (digits <= ROUND_DIGITS) return 0.86 - digits * 0.01;
  // A quarter of all random floats are in the everyday range, so one or two values prove little.
  if (size < 12) return 0.4;
  // If the bytes fit both floats and doubles, the reading whose values are nearer to 1 wins.
  const magnitude = Math.max(...samples.map((value) => Math.abs(Math.log10(Math.abs(value)))));
  return (kind === Kind.Float ? 0.7 : 0.69) - magnitude * 0.002;
}

function digitsOf(value: number): number {
  return Math.abs(value).toExponential().replace(".", "").indexOf("e");
}

/** Such text often passes for floats: "ABCD" has the bytes of the float 781.04. */
function isVisibleAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let offset = start; offset < end; offset++) if (bytes[offset] < 0x20 || bytes[offset] > 0x7e) return false;
  return true;
}
