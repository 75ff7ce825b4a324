import { fromHex, toHex } from "../../bytes/hex.ts";
import { varintEnd, varintValue } from "../../wire/varint.ts";
import type { LazyField } from "./tree.ts";

/** Shows the bits of a field's tag, length and varint, with a line for each. */
export function bitLines({ hex, number, wireType, type, value }: LazyField, valueBytes: Uint8Array): string[] {
  const tag = varintBits(fromHex(hex.tag));
  const split = `${tag.digits.slice(0, -3)} ${tag.digits.slice(-3)}`;
  const lines = [`tag     ${tag.bytes} → ${split} → field ${number}, ${wireType}`];
  if (hex.length) {
    const length = varintBits(fromHex(hex.length));
    lines.push(`length  ${length.bytes} → ${length.digits} = ${length.value}`);
  }
  if (wireType === "VARINT") {
    const varint = varintBits(valueBytes);
    let step = "";
    if (type.startsWith("sint")) step = ` → zigzag ${value}`;
    else if (String(value).startsWith("-")) step = ` → two's complement ${value}`;
    lines.push(`value   ${varint.bytes} → ${varint.digits} = ${varint.value}${step}`);
  }
  return lines;
}

/** Whether the bytes are exactly one varint. That is never a message, as a field needs a tag and more. */
export function isLoneVarint(bytes: Uint8Array): boolean {
  return varintEnd(bytes, 0, bytes.length) === bytes.length;
}

/** Shows the bits of a varint that has no tag. */
export function loneVarintLines(bytes: Uint8Array): string[] {
  const varint = varintBits(bytes);
  const signed = BigInt.asIntN(64, varint.value);
  const step = signed < 0n ? ` → two's complement ${signed}` : "";
  return [
    `${toHex(bytes)} is one varint, not a message. In a message, each value comes after a tag.`,
    `  value   ${varint.bytes} → ${varint.digits} = ${varint.value}${step}`,
  ];
}

/** For 96 01, `bytes` is "1|0010110 0|0000001", `digits` is "00000010010110" and `value` is 150. */
function varintBits(bytes: Uint8Array): { bytes: string; digits: string; value: bigint } {
  const groups = Array.from(bytes, (byte) => (byte & 0x7f).toString(2).padStart(7, "0"));
  return {
    bytes: groups.map((bits, index) => `${bytes[index] >> 7}|${bits}`).join(" "),
    digits: groups.toReversed().join(""),
    value: varintValue(bytes, 0),
  };
}
