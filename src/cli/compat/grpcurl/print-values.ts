// What grpcurl's JSON and text format have in common.
import { compareKeys } from "../../../codec/map-keys.ts";
import type { MessageType } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { shortestFloat } from "../../../formats/scalars.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";

/** The types that grpcurl gives a form of their own. FieldMask is not among them. */
export function hasOwnForm(type: MessageType): boolean {
  const wellKnown = wellKnownOf(type);
  return wellKnown !== undefined && wellKnown !== "FieldMask";
}

export function fieldsInOrder({ fields }: MessageType): FieldInfo[] {
  return [...fields].sort((a, b) => a.number - b.number);
}

export function entriesInOrder<Key, Item>(map: Map<Key, Item>): [Key, Item][] {
  return [...map].sort(([a], [b]) => compareKeys(a, b));
}

/** A finite number in Go's `g` format: the fewest digits that read back, with an exponent from a million on. */
export function floatText(type: "float" | "double", value: number): string {
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  const shortest = type === "float" ? shortestFloat(value) : value;
  const [digits, power] = shortest.toExponential().split("e");
  if (Number(power) >= -4 && Number(power) < 6) return `${shortest}`;
  return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}
