// Chooses how one field is read: as the codec declares it, or else by the best guess.

import { toBase58 } from "../../bytes/base58.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import type { Slot } from "../../codec/plan.ts";
import { enumNameOf, isEnumeration } from "../../codec/reflect.ts";
import type { Codec } from "../../codec/types.ts";
import { RequestEnvelope } from "../../envelope/envelopes.ts";
import { SCALAR_TYPES, type ScalarType } from "../../wire/scalar-types.ts";
import { type Span, scanField } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { requestTypeOf } from "../code-types.ts";
import { rank, scoreField } from "./guess.ts";
import type { Survey } from "./survey.ts";
import type { ExplainedField } from "./tree.ts";
import { isNumeric, readAs, scalarOf, typeLabel } from "./values.ts";

export interface Reading {
  as: ScalarType | "message";
  /** The type's name, where it has a better one than `as`. */
  label?: string;
  codec?: Codec;
  /** Whether invalid UTF-8 is an error. */
  strict?: boolean;
  note?: string;
  alternatives?: ExplainedField["alternatives"];
}

const PREVIEW = 24;
/** Almost any bytes are valid packed varints, so beside longer text or a longer message that is not worth saying. */
const MAX_AMBIGUOUS_BYTES = 4;

export function guessedReading(bytes: Uint8Array, span: Span, survey: Survey): Reading {
  if (span.wireType === SGROUP) return { as: "message" };
  const [best, ...others] = rank(span.wireType, scoreField(bytes, span), survey.scoresFor(span));
  const as = best === "message" ? best : scalarOf(best);
  // A runner-up that gives the same number says nothing new, and the bytes are always shown.
  const shown = new Set(as === "message" || span.wireType === LEN ? [] : [readAs(bytes, span, as)]);
  const isSure = best === "string" || best === "message";
  const alternatives: Reading["alternatives"] = [];
  for (const guess of others) {
    if (guess === "message") alternatives.push({ type: guess });
    if (guess === "message" || guess === "bytes" || span.valueStart === span.valueEnd) continue;
    if (guess === "packed varint" && span.valueEnd - span.valueStart > MAX_AMBIGUOUS_BYTES && isSure) continue;
    const type = scalarOf(guess);
    const value = readAs(bytes, span, type, PREVIEW);
    if (!shown.has(value)) alternatives.push({ type: typeLabel(type, isNumeric(type), span), value });
    shown.add(value);
  }
  return { as, alternatives };
}

/** Undefined if the field has another wire type than it is declared with, which makes it an unknown field. */
export function declaredReading(bytes: Uint8Array, span: Span, slot: Slot, parent: Codec): Reading | undefined {
  const { info } = slot;
  const codec = slot.innerType as Codec | undefined;
  const isRun = info.label === "repeated" && span.wireType === LEN && !codec;
  if (span.wireType !== (slot.tag & 7) && !isRun) return undefined;
  if (codec) return { as: "message", codec, label: info.label === "map" ? "map entry" : codec.name };
  if (isEnumeration(info.type)) {
    const number = Number(BigInt.asIntN(32, isRun ? 0n : varintValue(bytes, span.valueStart)));
    const note = isRun ? undefined : (enumNameOf(info.type, number) ?? "no name in the enum");
    return { as: "int32", label: info.type.name, note };
  }
  // Code's keys, ids and signatures are known by their base58.
  const isKey =
    info.type === "bytes" && parent.name.startsWith("code.") && slot.info.check && span.end - span.valueStart <= 64;
  const note = isKey ? `base58 ${toBase58(bytes.subarray(span.valueStart, span.valueEnd))}` : undefined;
  return { as: SCALAR_TYPES[slot.kind as number], strict: !slot.lenientUtf8, note };
}

/** If the message from `start` to `end` is a request envelope, the type of its body. */
export function bodyTypeOf(codec: Codec | undefined, bytes: Uint8Array, start: number, end: number): Codec | undefined {
  if (codec !== RequestEnvelope) return undefined;
  const names = ["", ""];
  for (let span = scanField(bytes, start, end); span; span = scanField(bytes, span.end, end)) {
    if (span.number === 2 || span.number === 3) {
      names[span.number - 2] = decodeUtf8Leniently(bytes.subarray(span.valueStart, span.valueEnd));
    }
  }
  return requestTypeOf(names[0], names[1]);
}
