import type { Payload } from "../../codec/occurrences.ts";
import type { MessageType } from "../../codec/reflect.ts";
import { durationText, timestampText } from "../../formats/json/string-forms.ts";
import { wellKnownOf } from "../../formats/well-known.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { forEachField } from "../../wire/scan.ts";
import { VARINT } from "../../wire/tag.ts";
import { isDuration, isTimestamp } from "../../wkt/time-range.ts";

/** A Timestamp as a date, or a Duration in seconds, as JSON writes them. Other types and broken bytes have none. */
export function timeText(type: MessageType, copies: readonly Payload[]): string | undefined {
  const kind = wellKnownOf(type);
  if (kind !== "Timestamp" && kind !== "Duration") return undefined;
  const [secondsField, nanosField] = type.fields;
  let seconds = 0n;
  let nanos = 0;
  for (const { bytes, valueStart, valueEnd } of copies) {
    const stop = forEachField(bytes, valueStart, valueEnd, ({ number, wireType, tagEnd, end }) => {
      if (wireType !== VARINT) return;
      const input = { source: bytes, offset: tagEnd, end };
      if (number === secondsField.number) seconds = readScalar(input, Kind.Int64) as bigint;
      else if (number === nanosField.number) nanos = readScalar(input, Kind.Int32) as number;
    });
    if (stop < valueEnd) return undefined;
  }
  if (kind === "Timestamp") {
    return isTimestamp(Number(seconds), nanos) ? timestampText([seconds, nanos]) : "out of range";
  }
  return isDuration(Number(seconds), nanos) ? durationText([seconds, nanos]) : "out of range";
}
