// Works out how to show a field that no codec declares: as its likeliest type, with the other likely types beside it.

import { cached } from "../../support/cached.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import { scalarOf } from "../guess/rank.ts";
import type { Survey } from "../guess/survey.ts";
import { isTextCutInCharacter, startsLikeMessage } from "./broken.ts";
import type { FieldReading } from "./declared.ts";
import { isNumeric, readAs, typeLabel } from "./read-value.ts";
import type { Detail } from "./tree.ts";

const ALTERNATIVE_TEXT_BYTES = 24;
/** Almost any bytes are valid packed varints, so text or a message longer than this does not list that alternative. */
const MAX_AMBIGUOUS_BYTES = 4;

/** The readings of two-byte fields, such as flags and enums, by their bytes. A message of those takes 40% less time. */
const shortReadingsOf = /* @__PURE__ */ cached((_: Survey) => new Map<number, FieldReading>());

/** `isCut` is true if the field runs past the end of its message. */
export function undeclaredReading(span: Span, isCut: boolean, survey: Survey, detail: Detail): FieldReading {
  const { bytes } = survey;
  if (isCut && isTextCutInCharacter(bytes, span)) return { as: "string" };
  const guessed = guessedReading(bytes, span, survey, detail);
  const isText = guessed.as === "string" && bytes[span.valueStart] > 0x1f;
  return isCut && !isText && startsLikeMessage(bytes, span) ? { as: "message" } : guessed;
}

function guessedReading(bytes: Uint8Array, span: Span, survey: Survey, detail: Detail): FieldReading {
  if (span.wireType === SGROUP) return { as: "message" };
  if (span.end - span.start !== 2) return rankedReading(bytes, span, survey, detail);
  const key = (bytes[span.start] << 8) | bytes[span.start + 1];
  const known = shortReadingsOf(survey);
  let reading = known.get(key);
  if (!reading) {
    reading = rankedReading(bytes, span, survey, detail);
    known.set(key, reading);
  }
  return reading;
}

function rankedReading(bytes: Uint8Array, span: Span, survey: Survey, detail: Detail): FieldReading {
  const ranked = survey.rank(span);
  const best = ranked[0];
  const as = best === "message" ? best : scalarOf(best);
  const bestNumber = as === "message" || span.wireType === LEN ? undefined : readAs(bytes, span, as);
  const size = span.valueEnd - span.valueStart;
  const isSure = best === "string" || best === "message";
  const alternatives: FieldReading["alternatives"] = [];
  for (let index = 1; index < ranked.length && alternatives.length < detail.alternatives; index++) {
    const guess = ranked[index];
    if (guess === "message") alternatives.push({ type: guess });
    // "bytes" is never listed, because the bytes are shown anyway.
    if (guess === "message" || guess === "bytes" || size === 0) continue;
    if (guess === "packed varint" && size > MAX_AMBIGUOUS_BYTES && isSure) continue;
    const type = scalarOf(guess);
    const value = readAs(bytes, span, type, isNumeric(type) ? detail.alternativeItems : ALTERNATIVE_TEXT_BYTES);
    // A type that gives the same number is not listed: 150 is 150 as both int64 and uint64.
    if (span.wireType !== LEN && (value === bestNumber || alternatives.some((other) => other.value === value))) {
      continue;
    }
    alternatives.push({ type: typeLabel(type, isNumeric(type), span), value });
  }
  return { as, alternatives };
}
