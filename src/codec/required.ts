// Required fields are judged on the finished value. While bytes are being read, a later copy of a message may still
// complete it, and a later oneof member or map entry may replace it.
import { WireError } from "../wire/error.ts";
import { type MessageType, messagesIn, missingField } from "./reflect.ts";
import type { AnyMessage } from "./types.ts";

/** Throws if the message, or one inside it, lacks a required field. */
export function checkRequired(type: MessageType, message: AnyMessage): void {
  for (const [innerType, inner] of messagesIn(type, message)) checkRequired(innerType, inner);
  const missing = missingField(type, message);
  if (missing) throw requiredFieldMissing(`${type.name}.${missing.key}`);
}

export function requiredFieldMissing(path = ""): WireError {
  return new WireError("missing-field", "this required field is missing", undefined, path);
}
