import type { ByteInput, Bytes } from "../../bytes/view.ts";
import { type Payload, payloadOf } from "../../codec/occurrences.ts";
import type { Codec, DecodeOptions } from "../../codec/types.ts";
import { checkOnlyOptions } from "../../support/options.ts";
import { guardStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import type { Range } from "../../wire/scan.ts";
import { checkMessage, DECODING_OPTIONS, readTypeAndOptions, type TypeOptions } from "../arguments.ts";
import { invalidOption } from "../error.ts";
import { Scanner } from "../scanner.ts";
import { Level } from "./field-editor.ts";
import { badPath, readPath, type Step } from "./path.ts";
import { applySplices, type Splice, withNewLengths } from "./splice.ts";
import { type NewValue, wrapContent, writeValue } from "./write-value.ts";

/** The change that `edit` makes. `type` is a scalar type, "hex" or "message". A value can be text, such as "-5". */
export type Change = { set: unknown; type?: string } | { add: unknown; type?: string } | { remove: true };

/** Options for `edit`. */
export interface EditOptions extends TypeOptions, DecodeOptions {}

interface Job extends NewValue {
  action: "set" | "add" | "remove";
  steps: Step[];
  scanner: Scanner;
}

/**
 * Sets, adds or removes one field of an encoded message, and returns the new bytes. The other fields keep their bytes,
 * and enclosing lengths are updated. With a codec, any occurrence that would undo the change is removed too.
 * @example edit(fromHex("0a021003"), "1.2", { set: -5, type: "sint32" }) // 0a 02 10 09
 */
export function edit(bytes: ByteInput, path: string, change: Change, options?: EditOptions): Bytes;
export function edit(bytes: ByteInput, path: string, change: Change, type?: Codec): Bytes;
export function edit(bytes: ByteInput, path: string, change: Change, typeOrOptions?: Codec | EditOptions): Bytes {
  const options = readTypeAndOptions(typeOrOptions, undefined, DECODING_OPTIONS);
  const { type, maxDepth, allowPartial } = options;
  const wanted = readChange(change);
  return guardStack(WireError, () => {
    const input = checkMessage("the input", bytes, { maxDepth });
    const steps = readPath(path, type, maxDepth);
    const job = { ...wanted, steps, scanner: new Scanner(maxDepth), options: { maxDepth, allowPartial } };
    const result = editWhole(job, 0, input);
    if (type) checkStillDecodes(input, result, options);
    return result;
  });
}

function readChange(change: unknown): Pick<Job, "action" | "value" | "type"> {
  const given = (typeof change === "object" && change !== null ? change : {}) as Record<string, unknown>;
  checkOnlyOptions(given, ["set", "add", "remove", "type"], invalidOption);
  const [action, ...others] = Object.keys(given).filter((key) => key !== "type");
  const isKnown = action === "set" || action === "add" || (action === "remove" && given.remove === true);
  if (!isKnown || others.length > 0) throw invalidOption("expected a change of { set }, { add } or { remove: true }");
  return { action, value: given[action], type: given.type };
}

function editWhole(job: Job, depth: number, bytes: Uint8Array): Bytes {
  const whole = payloadOf(bytes);
  return applySplices(bytes, 0, bytes.length, editMessage(job, depth, [whole], whole));
}

/** The splices that make the change in one message, which may come as several copies. */
function editMessage(job: Job, depth: number, copies: Payload[], focus: Range): Splice[] {
  const step = job.steps[depth];
  const level = new Level(step, copies, focus, job.scanner);
  if (depth === job.steps.length - 1) return editField(job, step, level);

  const inner = level.toEnter(job.action === "remove");
  if (inner.length === 0) {
    return level.put([], wrapContent(step, editWhole(job, depth + 1, new Uint8Array()), "message"));
  }
  const innerFocus = step.index === undefined ? focus : level.choose()[0];
  const splices = withNewLengths(inner, editMessage(job, depth + 1, inner, innerFocus));
  if (step.field?.label !== "map") return splices;
  // An entry that has changed may have another key, and so other rivals.
  const [{ bytes, start, end }] = inner;
  return level.put(inner, applySplices(bytes, start, end, splices));
}

function editField(job: Job, step: Step, level: Level): Splice[] {
  if (job.action === "remove") return level.remove();
  if (job.action === "add") {
    if (step.index !== undefined) throw badPath(step.path, "add takes no index; it goes after the last occurrence");
    return level.put([], writeValue(step, job, level.own.at(-1)).bytes);
  }
  // With no declaration, the old field is what says how to write the new one.
  const { bytes, isList } = writeValue(step, job, step.field ? undefined : level.choose()[0]);
  return level.put(level.toReplace(isList), bytes);
}

/** An edit may mend a message that its type refuses, a step at a time, but it may not break one that the type takes. */
function checkStillDecodes(input: Uint8Array, result: Uint8Array, options: EditOptions): void {
  for (const allowPartial of options.allowPartial ? [true] : [false, true]) {
    const refusal = refusalOf(result, { ...options, allowPartial });
    if (!refusal) return;
    if (!refusalOf(input, { ...options, allowPartial })) throw refusal;
  }
}

function refusalOf(bytes: Uint8Array, options: EditOptions): Error | undefined {
  try {
    checkMessage("the result", bytes, options);
    return undefined;
  } catch (error) {
    if (error instanceof WireError) return error;
    throw error;
  }
}
