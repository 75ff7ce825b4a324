// Scalars and enums as JSON.
import { putBase64 } from "../../bytes/base64.ts";
import type { Slot } from "../../codec/plan.ts";
import { enumNameOf } from "../../codec/reflect.ts";
import type { Enumeration } from "../../codec/types.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { shortestFloat } from "../scalars.ts";
import type { JsonOutput } from "./output.ts";
import { isNullValue } from "./scalars.ts";

export function writeScalar(text: JsonOutput, { kind, info }: Slot, value: unknown, enumNumbers?: boolean): void {
  if (typeof value === "string") text.writeString(value);
  else if (typeof value === "boolean") text.write(value ? "true" : "false");
  // Most readers of JSON would round a 64-bit integer.
  else if (typeof value === "bigint") text.writeString(value.toString());
  else if (typeof value !== "number") writeBase64(text, value as Uint8Array);
  else if (kind === Kind.Float || kind === Kind.Double) writeFloat(text, kind, value);
  else if (typeof info.type === "string") text.writeNumber(value);
  else writeEnum(text, info.type as Enumeration, value, enumNumbers);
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
  else text.writeNumber(kind === Kind.Float ? shortestFloat(value) : value);
}

function writeEnum(text: JsonOutput, type: Enumeration, value: number, asNumber?: boolean): void {
  const name = asNumber ? undefined : enumNameOf(type, value);
  if (isNullValue(type)) text.write("null");
  else if (name === undefined) text.writeNumber(value);
  else text.writeString(name);
}
