// Explains fields one at a time, so that a huge input need not be held as a tree.

import { hexBetween } from "../../bytes/hex.ts";
import { within } from "../../support/error.ts";
import { checkStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import { likelyCause } from "../../wire/likely-cause.ts";
import { tooDeep } from "../../wire/limits.ts";
import { isPadded, type Span } from "../../wire/scan.ts";
import { readString } from "../../wire/string.ts";
import { LEN, SGROUP, WIRE_TYPE_NAMES } from "../../wire/tag.ts";
import { varintNumber } from "../../wire/varint.ts";
import type { Survey } from "../guess/survey.ts";
import type { Scanner } from "../scanner.ts";
import { cutField, diagnose } from "./broken.ts";
import { type Declarations, type Declared, DeclaredMessage } from "./declared.ts";
import type { Overrides } from "./overrides.ts";
import { checkRun, isNumeric, readAs, typeLabel } from "./read-value.ts";
import type { Detail, LazyField } from "./tree.ts";
import { undeclaredReading } from "./undeclared.ts";

export interface Walk {
  bytes: Uint8Array;
  scanner: Scanner;
  detail: Detail;
  overrides: Overrides;
  /** The first thing that was wrong. Nothing after it is read. */
  error: WireError | undefined;
}

/** The message whose fields are being walked. Its paths are empty or end with a dot. */
export interface WalkedMessage {
  start: number;
  end: number;
  depth: number;
  declarations: Declarations | undefined;
  survey: Survey;
  path: string;
  namedPath: string;
  /** Set inside a truncated group. Its last field reuses this error, so that the group is not scanned at each level. */
  groupError: WireError | undefined;
}

const UNDECLARED: Declared = {};

/**
 * The fields of one message. It cannot use `forEachField`, because its caller asks for one field at a time. It is not
 * a generator, because starting one for each message costs much more.
 */
export class FieldWalker implements IterableIterator<LazyField> {
  private offset: number;
  /** Set once a truncated field has been returned. It is reported when the caller asks for the next field. */
  private cutError: WireError | undefined = undefined;

  constructor(
    private readonly walk: Walk,
    private readonly parent: WalkedMessage,
  ) {
    this.offset = parent.start;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<LazyField> {
    const value = this.nextField();
    return { done: value === undefined, value } as IteratorResult<LazyField>;
  }

  private nextField(): LazyField | undefined {
    const { walk, parent, offset } = this;
    const { bytes, scanner } = walk;
    const { maxDepth } = scanner;
    const { end, depth } = parent;
    // This replaces an error from inside the cut field, which only follows from the cut.
    if (this.cutError) walk.error = this.cutError;
    if (offset >= end || walk.error) return undefined;
    const span = scanner.field(bytes, offset, end, maxDepth - depth);
    if (span) {
      this.offset = span.end;
      return explainField(walk, parent, span, undefined);
    }
    const error = parent.groupError ?? locate(parent.path.slice(0, -1), diagnose(bytes, offset, end, depth, maxDepth));
    const cut = error.code === "truncated" ? cutField(bytes, offset, end) : undefined;
    if (cut) this.cutError = error;
    else walk.error = error;
    return cut && explainField(walk, parent, cut, error);
  }
}

/** `cutError` is set if the field runs past the end of its message. */
function explainField(walk: Walk, parent: WalkedMessage, span: Span, cutError: WireError | undefined): LazyField {
  const { bytes, scanner, detail, overrides } = walk;
  const isCut = cutError !== undefined;
  const { number, wireType, start, tagEnd, valueStart, valueEnd, end } = span;
  const { name, whyUnused, reading: declared } = parent.declarations?.about(span, isCut) ?? UNDECLARED;
  const path = parent.path + number;
  // The path by names is needed only to look up the `as` option.
  const namedPath = overrides.isEmpty ? "" : parent.namedPath + (name ?? number);
  const chosen = overrides.isEmpty
    ? undefined
    : overrides.readingOf(
        span,
        declared,
        [path, namedPath],
        (type) => new DeclaredMessage(type, [{ bytes, valueStart, valueEnd }], scanner, type, parent.depth + 1),
      );
  const reading = chosen ?? declared ?? undeclaredReading(span, isCut, parent.survey, detail);
  const { as, label = wireType === SGROUP ? "group" : as } = reading;

  const notes: string[] = [];
  if (reading.note !== undefined) notes.push(reading.note);
  if (whyUnused) notes.push(whyUnused);
  if (isCut) notes.push("cut short");
  if (isPadded(bytes, span)) notes.push("padded varint");
  // Every field has every property, as V8 reads objects of one shape much faster.
  const field: LazyField = {
    path,
    number,
    wireType: WIRE_TYPE_NAMES[wireType],
    offset: start,
    size: end - start,
    hex: { tag: hexBetween(bytes, start, tagEnd), length: undefined, endTag: undefined, value: undefined },
    type: typeLabel(label, as !== "message" && isNumeric(as), span),
    alternatives: reading.alternatives ?? [],
    notes,
    name: name || undefined,
    length: undefined,
    value: undefined,
    fields: undefined,
  };
  if (wireType === LEN) {
    field.length = varintNumber(bytes, tagEnd, valueStart);
    field.hex.length = hexBetween(bytes, tagEnd, valueStart);
  }
  if (end > valueEnd) field.hex.endTag = hexBetween(bytes, valueEnd, end);

  if (as === "message") {
    const depth = parent.depth + 1;
    checkStack(depth);
    if (depth > scanner.maxDepth) walk.error = locate(path, tooDeep(scanner.maxDepth, valueStart));
    field.fields = new FieldWalker(walk, {
      start: valueStart,
      end: valueEnd,
      depth,
      declarations: reading.inner,
      survey: parent.survey.inside(span),
      path: `${path}.`,
      namedPath: namedPath && `${namedPath}.`,
      groupError: wireType === SGROUP ? cutError : undefined,
    });
    return field;
  }
  field.hex.value = detail.hasHex ? hexBetween(bytes, valueStart, valueEnd) : "";
  try {
    const limit = isNumeric(as) ? detail.items : detail.textBytes;
    const isPartial = valueEnd - valueStart > limit;
    if (isPartial && isNumeric(as)) checkRun(bytes, span, as);
    field.value = as === "bytes" ? field.hex.value : readAs(bytes, span, as, limit);
    const mayBeInvalid = as === "string" && (isPartial || (field.value as string).includes("\ufffd"));
    if (mayBeInvalid && reading.strict && !isCut) readString({ source: bytes, offset: tagEnd, end, likelyCause });
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    walk.error = locate(path, error);
  }
  return field;
}

function locate(path: string, error: WireError): WireError {
  return path ? (within(path, error) as WireError) : error;
}
