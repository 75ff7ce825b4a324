import type { ByteInput, Bytes } from "../../bytes/view.ts";
import { type Payload, payloadOf } from "../../codec/occurrences.ts";
import type { MessageType } from "../../codec/reflect.ts";
import type { Codec, DecodeOptions } from "../../codec/types.ts";
import { findAnyType } from "../../formats/any.ts";
import { describe } from "../../support/describe.ts";
import { checkOnlyOptions } from "../../support/options.ts";
import { checkStack, guardStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import type { Range } from "../../wire/scan.ts";
import { typeUrlIn } from "../any-url.ts";
import { checkMessage, DECODING_OPTIONS, readTypeAndOptions, type TypeOptions } from "../arguments.ts";
import { invalidOption } from "../error.ts";
import { Scanner } from "../scanner.ts";
import { FieldEditor } from "./field-editor.ts";
import { badPath, readPath, readSteps, type Step } from "./path.ts";
import { applySplices, type Splice, withNewLengths } from "./splice.ts";
import { type NewValue, wrapContent, writeValue } from "./write-value.ts";

/** The change that `edit` makes. `type` is a scalar type, "hex" or "message". A value can be text, such as "-5". */
export type Change = { set: unknown; type?: string } | { add: unknown; type?: string } | { remove: true };

/** Options for `edit`. */
export interface EditOptions extends TypeOptions, DecodeOptions {}

interface EditRequest extends NewValue {
  action: "set" | "add" | "remove";
  steps: Step[];
  scanner: Scanner;
  root: Codec | undefined;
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
    const request = {
      ...wanted,
      steps,
      root: type,
      scanner: new Scanner(maxDepth),
      options: { maxDepth, allowPartial },
    };
    const result = editWhole(request, 0, input);
    if (type) checkStillDecodes(input, result, options);
    return result;
  });
}

function readChange(change: unknown): Pick<EditRequest, "action" | "value" | "type"> {
  const given = (typeof change === "object" && change !== null ? change : {}) as Record<string, unknown>;
  checkOnlyOptions(given, ["set", "add", "remove", "type"], invalidOption);
  const [action, ...others] = Object.keys(given).filter((key) => key !== "type");
  const isKnown = action === "set" || action === "add" || (action === "remove" && given.remove === true);
  if (!isKnown || others.length > 0) throw invalidOption("expected a change of { set }, { add } or { remove: true }");
  return { action, value: given[action], type: given.type };
}

function editWhole(request: EditRequest, depth: number, bytes: Uint8Array): Bytes {
  const whole = payloadOf(bytes);
  return applySplices(bytes, 0, bytes.length, editMessage(request, depth, [whole], whole));
}

/** The splices that make the change in one message, which may come as several copies. */
function editMessage(request: EditRequest, depth: number, copies: Payload[], focus: Range): Splice[] {
  checkStack(depth);
  const step = request.steps[depth];
  const editor = new FieldEditor(step, copies, focus, request.scanner);
  if (step.key !== undefined) {
    step.index = editor.indexOfKey(step.key);
    // To remove a key is to remove its entry, and not only the value.
    if (request.action === "remove" && depth === request.steps.length - 2) return editor.remove();
  }
  if (step.rest) request.steps.push(...stepsInsideAny(request, step, step.rest, copies));
  if (depth === request.steps.length - 1) return editField(request, step, editor);

  const inner = editor.messagesToEnter(request.action === "remove");
  if (inner.length === 0) {
    return editor.put([], wrapContent(step, editWhole(request, depth + 1, new Uint8Array()), "message"));
  }
  const innerFocus = step.index === undefined ? focus : editor.choose()[0];
  const splices = withNewLengths(inner, editMessage(request, depth + 1, inner, innerFocus));
  if (step.field?.label !== "map") return splices;
  // The change may give a map entry another key, so `put` must check again which later entries override it.
  const [{ bytes, start, end }] = inner;
  return editor.put(inner, applySplices(bytes, start, end, splices));
}

function stepsInsideAny({ root, scanner }: EditRequest, step: Step, words: string[], copies: Payload[]): Step[] {
  const url = typeUrlIn(copies, step.parent as MessageType, scanner);
  const held = root && findAnyType(url, { root });
  if (held) return readSteps(words, held, `${step.path}.`);
  const problem = url ? `the Any's type ${describe(url)} is not in the schema` : "the Any has no type URL";
  throw badPath(step.path, `${problem}, so its fields can be named only by number`);
}

function editField(request: EditRequest, step: Step, editor: FieldEditor): Splice[] {
  if (request.action === "remove") return editor.remove();
  if (request.action === "add") {
    if (step.index !== undefined) throw badPath(step.path, "add takes no index; it goes after the last occurrence");
    return editor.put([], writeValue(step, request, editor.own.at(-1)).bytes);
  }
  // Without a codec, the old field's wire type decides how the new value is written.
  const { bytes, isList } = writeValue(step, request, step.field ? undefined : editor.choose()[0]);
  return editor.put(editor.occurrencesToReplace(isList), bytes);
}

/** Throws if the input decodes and the result does not. An invalid message may stay invalid, to be fixed in steps. */
function checkStillDecodes(input: Uint8Array, result: Uint8Array, options: EditOptions): void {
  for (const allowPartial of options.allowPartial ? [true] : [false, true]) {
    const error = decodingErrorOf(result, { ...options, allowPartial });
    if (!error) return;
    if (!decodingErrorOf(input, { ...options, allowPartial })) throw error;
  }
}

function decodingErrorOf(bytes: Uint8Array, options: EditOptions): Error | undefined {
  try {
    checkMessage("the result", bytes, options);
    return undefined;
  } catch (error) {
    if (error instanceof WireError) return error;
    throw error;
  }
}
