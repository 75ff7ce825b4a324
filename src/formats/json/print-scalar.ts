// Scalars and enums as JSON.
import { putBase64 } from "../../bytes/base64.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { shortestFloat, writeDecimal } from "../scalars.ts";
import type { Member } from "./layout.ts";
import type { JsonOutput } from "./output.ts";

export function writeScalar(text: JsonOutput, member: Member, value: unknown, enumNumbers?: boolean): void {
  const { kind } = member.slot;
  if (typeof value === "string") text.writeString(value);
  else if (typeof value === "boolean") text.write(value ? "true" : "false");
  else if (typeof value === "bigint") writeInt64(text, value);
  else if (typeof value !== "number") writeBase64(text, value as Uint8Array);
  else if (kind === Kind.Float || kind === Kind.Double) writeFloat(text, kind, value);
  else if (member.isNull) text.write("null");
  else {
    const name = enumNumbers ? undefined : member.enumNames?.get(value);
    if (name === undefined) text.writeNumber(value);
    else text.writeName(name);
  }
}

/** In quotes, as most readers of JSON would round it. Ids and times mostly fit a double, whose digits come quicker. */
function writeInt64(text: JsonOutput, value: bigint): void {
  const number = Number(value);
  text.writeCharacter('"');
  if (Number.isSafeInteger(number)) text.writeNumber(number);
  else text.write(value.toString());
  text.writeCharacter('"');
}

function writeBase64(text: JsonOutput, value: Uint8Array): void {
  text.writeCharacter('"');
  text.length = putBase64(text.reserve(Math.ceil(value.length / 3) * 4), text.length, value);
  text.writeCharacter('"');
}

function writeFloat(text: JsonOutput, kind: Kind, value: number): void {
  // JSON has no NaN or Infinity.
  if (!Number.isFinite(value)) text.writeString(`${value}`);
  else if (Object.is(value, -0)) text.write("-0");
  else writeFinite(text, kind === Kind.Float ? shortestFloat(value) : value);
}

/** Prices and measures mostly have at most six places. Up to 15 digits, those are the shortest that read back. */
function writeFinite(text: JsonOutput, value: number): void {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  if (size >= 1e9 || millionths / 1e6 !== size) {
    text.write(`${value}`);
    return;
  }
  if (value < 0) text.writeCharacter("-");
  writeDecimal(text, millionths, 1e6);
}
