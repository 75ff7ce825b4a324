import { type ByteInput, type Bytes, concatBytes } from "../../bytes/view.ts";
import { Shape } from "../../codec/plan.ts";
import type { Codec } from "../../codec/types.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { type Span, scanFields } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import { encodeVarint, paddingOf } from "../../wire/varint.ts";
import { Writer } from "../../wire/writer.ts";
import { checkMessage } from "../check.ts";
import { InspectError } from "../error.ts";
import { badPath, readPath, type Step } from "./path.ts";
import { writeField } from "./value.ts";

/** `type` is a scalar type, "hex" or "message". A value may be text, as it would be typed. */
export type Change = { set: unknown; type?: string } | { add: unknown; type?: string } | { remove: true };

/**
 * Sets, adds or removes one field. All other bytes stay as they are, except the enclosing lengths.
 * @example edit(fromHex("0a021003"), "1.2", { set: -5, type: "sint32" }) // 0a 02 10 09
 */
export function edit(bytes: ByteInput, path: string, change: Change, type?: Codec): Bytes {
  const actions = Object.keys(change ?? {}).filter((key) => key !== "type");
  const isValid =
    actions.length === 1 && (/^(set|add)$/.test(actions[0]) || ("remove" in change && change.remove === true));
  if (!isValid) throw new InspectError("invalid-option", "expected a change of { set }, { add } or { remove: true }");
  return editMessage(checkMessage("the input", bytes), readPath(path, type), change);
}

function editMessage(bytes: Uint8Array, [step, ...rest]: Step[], change: Change): Bytes {
  const all = scanFields(bytes);
  if (!all) throw badPath(step.path, "the field that should hold it is no message");
  const own = all.filter(({ number }) => number === step.number);
  const splice = (start: number, end: number, ...parts: Uint8Array[]): Bytes =>
    concatBytes([bytes.subarray(0, start), ...parts, bytes.subarray(end)]);
  const insert = (field: Uint8Array): Bytes => {
    const at = placeFor(step, all, own, bytes.length);
    return splice(at, at, field);
  };

  if (rest.length === 0 && "add" in change) {
    if (step.index !== undefined) throw badPath(step.path, "add takes no index; it goes after the last occurrence");
    return insert(writeField(step, change.add, change.type, own.at(-1)));
  }
  if (rest.length === 0 && "remove" in change && step.index === undefined && own.length > 0) {
    return concatBytes(
      all.filter(({ number }) => number !== step.number).map(({ start, end }) => bytes.subarray(start, end)),
    );
  }
  const old = choose(step, own, "remove" in change);
  if (rest.length === 0) {
    const field = "set" in change ? writeField(step, change.set, change.type, old) : new Uint8Array();
    return old ? splice(old.start, old.end, field) : insert(field);
  }
  if (!old) {
    const kind = step.slot && (step.slot.tag & 7) === SGROUP ? "group" : "message";
    return insert(new Writer()[kind](step.number, editMessage(new Uint8Array(), rest, change)).finish());
  }
  if (old.wireType !== LEN && old.wireType !== SGROUP) throw badPath(step.path, "it is no message");
  const content = editMessage(bytes.subarray(old.valueStart, old.valueEnd), rest, change);
  if (old.wireType === SGROUP) return splice(old.valueStart, old.valueEnd, content);
  const width = paddingOf(bytes, old.tagEnd, old.valueStart) > 0 ? old.valueStart - old.tagEnd : 0;
  return splice(old.tagEnd, old.end, paddedVarint(content.length, width), content);
}

/** The occurrence that a step names, or undefined if the field is absent and may be made. */
function choose({ index, path, slot }: Step, own: Span[], mustExist: boolean): Span | undefined {
  const isPacked =
    slot?.shape === Shape.Repeated && slot.kind < Kind.String && own.some(({ wireType }) => wireType === LEN);
  if (index !== undefined && isPacked) throw badPath(path, "it is a packed run; set it whole, with a list");
  if (index === undefined && own.length > 1)
    throw badPath(path, `it comes ${own.length} times; choose one, as in ${path}[0]`);
  const span = own.at(index ?? 0);
  if (span || (index === undefined && !mustExist)) return span;
  throw badPath(path, own.length > 0 ? `it comes only ${own.length} times` : "there is no such field");
}

/** After its like, or else in number order. A oneof's member goes last, where it wins. */
function placeFor({ number, slot }: Step, all: Span[], own: Span[], end: number): number {
  const hasRival = slot?.shape === Shape.Oneof && all.length > own.length;
  return hasRival ? end : (own.at(-1)?.end ?? all.find((span) => span.number > number)?.start ?? end);
}

/** A length that was padded keeps its width. */
function paddedVarint(value: number, width: number): Uint8Array {
  const short = encodeVarint(value);
  const size = Math.max(width, short.length);
  return Uint8Array.from({ length: size }, (_, index) => (short[index] ?? 0) | (index < size - 1 ? 0x80 : 0));
}
