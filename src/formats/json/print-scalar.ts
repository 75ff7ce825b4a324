// Writes scalars and enums as ProtoJSON.
import { putBase64 } from "../../bytes/base64.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { tryWriteShortDecimal } from "../fast/floats.ts";
import { shortestFloat } from "../scalars.ts";
import type { Member } from "./layout.ts";
import type { JsonOutput } from "./output.ts";

export function writeScalar(text: JsonOutput, member: Member, value: unknown, enumNumbers?: boolean): void {
  const { kind, zero } = member.slot;
  if (typeof value === "string") text.writeString(value);
  else if (typeof value === "boolean") text.write(value ? "true" : "false");
  else if (typeof value === "bigint") writeInt64(text, value);
  else if (typeof value !== "number") writeBase64(text, value as Uint8Array);
  else if (kind === Kind.Float) writeFloat(text, shortestFloat(value));
  else if (kind === Kind.Double) writeFloat(text, value);
  else if (typeof zero === "bigint") writeInt64(text, value);
  else if (member.isNull) text.write("null");
  else {
    const name = enumNumbers ? undefined : member.enumNames?.get(value);
    if (name === undefined) text.writeNumber(value);
    else text.writeName(name);
  }
}

/** The value is quoted, as most JSON readers would round a number. If a double holds it, that is faster to print. */
function writeInt64(text: JsonOutput, value: bigint | number): void {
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

function writeFloat(text: JsonOutput, value: number): void {
  // JSON has no NaN or Infinity, so they are strings.
  if (!Number.isFinite(value)) text.writeString(`${value}`);
  else if (Object.is(value, -0)) text.write("-0");
  else if (!tryWriteShortDecimal(text, value)) text.write(`${value}`);
}
