// The message that `grpcurl -msg-template` shows.
import { isCodec, setField, zeroOf } from "../../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../../codec/types.ts";
import { fromJsonValue } from "../../../formats/json/value.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";
import { MAX_DEPTH } from "../../../wire/limits.ts";

/** The types whose empty value would show nothing, or has no JSON. */
const SAMPLES: Record<string, unknown> = {
  Any: { "@type": "type.googleapis.com/google.protobuf.Empty" },
  Value: { "google.protobuf.Value": "supports arbitrary JSON" },
  ListValue: [{ "google.protobuf.ListValue": "is an array of arbitrary JSON values" }],
  Struct: { "google.protobuf.Struct": "supports arbitrary JSON objects" },
};

/** A type is expanded wherever it occurs, so the template of types that refer to one another grows exponentially. */
const MAX_MESSAGES = 100_000;

/** Every nested message, and one item in each list and map. A type inside itself is empty. */
export function templateOf(root: Codec): AnyMessage {
  let count = 0;
  const sampleOf = (type: Codec, path: Codec[]): AnyMessage => {
    if (++count > MAX_MESSAGES || path.length > MAX_DEPTH) {
      throw new Error('the template is too large; "barewire describe --msg-template" shows each type once');
    }
    const sample = SAMPLES[wellKnownOf(type) ?? ""];
    if (sample) return fromJsonValue(type, sample);
    const message: AnyMessage = Object.create(null);
    for (const field of path.includes(type) ? [] : type.fields) {
      const item = isCodec(field.type) ? sampleOf(field.type, [...path, type]) : zeroOf(field.type);
      if (field.keyType) setField(message, field, new Map([[zeroOf(field.keyType), item]]));
      else if (field.label === "repeated") setField(message, field, [item]);
      else if (isCodec(field.type)) setField(message, field, item);
    }
    return message;
  };
  return sampleOf(root, []);
}
