// Required fields are judged on the finished value, as in codec/required.ts. Generated code has no `fields` to walk by,
// so it leaves a note on a message that lacks one. The walk takes every note off the value, or throws.
import { requiredFieldMissing } from "../../codec/required.ts";
import type { Reading, Unchecked } from "./types.ts";

const NOTE = /* @__PURE__ */ Symbol();

interface Note {
  /** The path of the first required field that the message lacks. */
  missing: string | undefined;
  /** The message's values in number order, if its keys may be in another. */
  values?(): unknown[];
}

/** Has `decode` refuse this message, unless a later copy completes it or another value replaces it. */
export function markMissing(input: Reading, message: Unchecked, path: string): void {
  leaveNote(input, message, { missing: path });
}

export function leaveNote(input: Reading, message: Unchecked, note: Note): void {
  if (input.allowPartial) return;
  message[NOTE] = note;
  input.checkComplete = checkComplete;
}

function checkComplete(value: Unchecked): void {
  if (typeof value !== "object" || ArrayBuffer.isView(value)) return;
  const note: Note | undefined = value[NOTE];
  if (note !== undefined) delete value[NOTE];
  const isCollection = Array.isArray(value) || value instanceof Map;
  for (const inner of isCollection ? value.values() : (note?.values?.() ?? Object.values(value))) checkComplete(inner);
  if (note?.missing !== undefined) throw requiredFieldMissing(note.missing);
}
