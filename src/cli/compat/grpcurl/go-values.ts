// Respells the scalars that Go's parsers take as ProtoJSON. Any other text stays as it is, for the parser to judge.
import type { Enumeration } from "../../../codec/types.ts";
import { durationText } from "../../../formats/json/string-forms.ts";
import { attempt } from "../../../support/attempt.ts";
import { type Json, JsonNumber } from "../../../syntax/json.ts";
import type { ScalarType } from "../../../wire/scalar-types.ts";

const NANOS_IN: Record<string, number> = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, m: 60e9, h: 3600e9 };
const DURATION_PART = /(?=\.?\d)(\d*)(?:\.(\d*))?(ns|[uµμm]s|s|m|h)/gy;
const SECOND = 1_000_000_000n;

/** Null stands for the type's zero. */
export function respellScalar(type: ScalarType | Enumeration, json: Json): Json {
  if (type === "string" || type === "bytes") return json ?? "";
  if (type === "bool") return json === "true" || json === "false" ? json === "true" : (json ?? false);
  if (typeof json !== "string") return json ?? new JsonNumber("0");
  if (type === "float" || type === "double") return respellFloat(json);
  return /^[+-]?\d+$/.test(json) ? `${BigInt(json)}` : json;
}

function respellFloat(text: string): string {
  if (/^nan$/i.test(text)) return "NaN";
  const sign = text[0] === "-" ? "-" : "";
  const unsigned = text.replace(/^[+-]/, "");
  if (/^inf(inity)?$/i.test(unsigned)) return `${sign}Infinity`;
  const [isDecimal, whole, fraction, exponent = ""] = /^(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(unsigned) ?? [];
  return isDecimal ? `${sign}${BigInt(whole)}${fraction ? `.${fraction}` : ""}${exponent}` : text;
}

/** "1m30s" becomes "90s". */
export function respellDuration(text: string): string {
  const unsigned = text.replace(/^[+-]/, "");
  if (unsigned === "0") return "0s";
  if (unsigned === "" || unsigned.replace(DURATION_PART, "") !== "") return text;
  let nanos = 0n;
  for (const [, whole, fraction = "", unit] of unsigned.matchAll(DURATION_PART)) {
    nanos += (BigInt(whole + fraction) * BigInt(NANOS_IN[unit])) / 10n ** BigInt(fraction.length);
  }
  if (text[0] === "-") nanos = -nanos;
  return attempt(() => durationText([nanos / SECOND, Number(nanos % SECOND)])) ?? text;
}

/** Go takes an hour of one digit and a comma before the fraction, and drops the digits after the ninth. */
export function respellTimestamp(text: string): string {
  return text.replace(/T(\d):/, "T0$1:").replace(/[.,](\d{1,9})\d*/, ".$1");
}
