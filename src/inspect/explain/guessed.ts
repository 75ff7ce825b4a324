// How a field that nothing declares is shown: its best reading, and the runners-up that say something new.
import type { Span } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import type { Reading } from "./declared.ts";
import { rank, scoreField } from "./guess.ts";
import type { Survey } from "./survey.ts";
import { isNumeric, readAs, scalarOf, typeLabel } from "./values.ts";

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
