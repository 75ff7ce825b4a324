// Edits the field that one step of a path names, in one message. It finds the field's occurrences, and also the others
// that must change with them so that the decoder sees only the change that was asked for.
import { concatBytes } from "../../bytes/view.ts";
import {
  entryPartsOf,
  isRun,
  merges,
  type Occurrence,
  type Payload,
  payloadOf,
  scalarIn,
  unknownIn,
  Winners,
} from "../../codec/occurrences.ts";
import { entryTypeOf, isCodec, type MessageType } from "../../codec/reflect.ts";
import type { Enumeration, FieldInfo } from "../../codec/types.ts";
import { WireError } from "../../wire/error.ts";
import type { Range } from "../../wire/scan.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import type { Scanner } from "../scanner.ts";
import { badPath, type Step } from "./path.ts";
import type { Splice } from "./splice.ts";

const NO_BYTES = new Uint8Array(0);

export class FieldEditor {
  private readonly all: Occurrence[];
  private readonly winners: Winners;
  /** The occurrences of the step's field. With a declaration, these are only the ones that the decoder gives it. */
  readonly own: Occurrence[];

  /**
   * @param copies The copies of the message, which merge.
   * @param focus The occurrence that the last index of the path named, or else the whole input.
   */
  constructor(
    private readonly step: Step,
    private readonly copies: Payload[],
    private readonly focus: Range,
    private readonly scanner: Scanner,
  ) {
    if (!copies.every((copy) => scanner.isMessage(copy))) {
      throw badPath(step.path, "its parent field is not a message");
    }
    this.all = [...scanner.occurrencesIn(copies, step.parent)];
    this.winners = new Winners(this.all);
    this.own = this.all.filter(
      (item) => item.number === step.number && !item.field === !step.field && this.isInFocus(item),
    );
  }

  // Choosing occurrences

  /** What `set` replaces. */
  occurrencesToReplace(isList: boolean): Occurrence[] {
    const { field, index } = this.step;
    const isWhole = this.isSingular() || (field !== undefined && isList) || this.own.some(isRun);
    return isWhole && index === undefined ? this.own : this.choose();
  }

  /** The copies of the nested message that the path continues in. It is empty if that message must be created. */
  messagesToEnter(isRemoving: boolean): Occurrence[] {
    const { field, index, path } = this.step;
    const [named] = this.isSingular() && index === undefined ? this.own.slice(-1) : this.choose();
    if (!named) {
      if (isRemoving) throw this.absent();
      return [];
    }
    if (named.wireType !== LEN && named.wireType !== SGROUP) throw badPath(path, "this field is not a message");
    if (!this.winners.isOverridden(named)) {
      return this.isSingular() && isCodec(field?.type) ? this.winners.at(named.place) : [named];
    }
    if (isRemoving) return [named];
    if (index !== undefined) throw this.overridden();
    // This member of a oneof is overridden by a later one. Its old content must not return, so start a new message.
    return [];
  }

  /** The one occurrence that the step names, or none if the field is absent. */
  choose(): Occurrence[] {
    const { index, path } = this.step;
    const { own } = this;
    if (index === undefined) {
      if (own.length > 1) throw badPath(path, `it comes ${own.length} times; choose one, as in ${path}[0]`);
      return own;
    }
    if (own.some(isRun)) throw badPath(path, "it is a packed run; set it whole, with a list");
    if (index < own.length) return [own[index]];
    throw own.length > 0 ? badPath(path, `it comes only ${own.length} times`) : this.absent();
  }

  /** The index of the entry that wins a key, which is given in quotes. */
  indexOfKey(quoted: string): number {
    const { parent, field, path } = this.step;
    const entryType = entryTypeOf(parent as MessageType, field as FieldInfo);
    const index = this.own.findLastIndex(
      (entry) => JSON.stringify(`${entryPartsOf(entry, entryType, this.scanner.maxDepth).key}`) === quoted,
    );
    if (index < 0) throw badPath(path, "there is no such key");
    return index;
  }

  // Changing them

  remove(): Splice[] {
    const named = this.step.index === undefined ? this.own : this.choose();
    if (named.length === 0) throw this.absent();
    const { field } = this.step;
    // Remove the oneof members or map entries that it overrode as well, or one of those would become the value.
    const losers = field?.oneof !== undefined || field?.label === "map" ? this.overriddenWith(named) : [];
    return this.dropAll([...named, ...losers]);
  }

  /** Puts `bytes` in place of the last of `old` and drops the rest of them, or inserts them if there are none. */
  put(old: Occurrence[], bytes: Uint8Array): Splice[] {
    const last = old.at(-1);
    const start = last ? last.end : this.insertionOffset();
    const rivals = this.overridersAfter(start, this.readBack(bytes));
    if (rivals.some((rival) => this.step.index !== undefined || !this.isInFocus(rival))) throw this.overridden();
    // An entry may get another key, and the earlier entries for its old key must not come back.
    const losers = this.step.field?.label === "map" ? this.overriddenWith(old) : [];
    const splices = [...this.dropAll([...old, ...rivals, ...losers]), { start, end: start, bytes }];
    return splices.sort((a, b) => a.start - b.start || a.end - b.end);
  }

  /** Scans the new bytes as the decoder will. Throws if a closed enum would turn any of them into an unknown field. */
  private readBack(bytes: Uint8Array): Occurrence[] {
    const { parent, field, path } = this.step;
    if (!field) return [];
    const written = [...this.scanner.occurrencesIn([payloadOf(bytes)], parent)];
    const [refused] = unknownIn(written);
    if (!refused) return written;
    const found = refused.wireType === VARINT ? scalarIn(refused, field) : "an entry without one";
    const problem = `expected a number of the closed enum ${(field.type as Enumeration).name}, found ${found}`;
    throw new WireError("invalid-value", problem, undefined, path);
  }

  /** The occurrences from `offset` on that would override the written ones. */
  private overridersAfter(offset: number, written: Occurrence[]): Occurrence[] {
    const byPlace = new Winners(written);
    return this.all.filter((later) => {
      const [earlier] = byPlace.at(later.place);
      return earlier !== undefined && later.start >= offset && !merges(earlier, later);
    });
  }

  /** The overridden occurrences of the same singular fields, oneofs or map keys as these. */
  private overriddenWith(occurrences: Occurrence[]): Occurrence[] {
    const places = new Set(occurrences.map(({ place }) => place));
    return this.all.filter((item) => places.has(item.place) && this.winners.isOverridden(item));
  }

  /** Removes the occurrences. Packed numbers that a closed enum lacks are unknown fields, so they are kept. */
  private dropAll(occurrences: Occurrence[]): Splice[] {
    const dropped = new Set(occurrences);
    return this.all
      .filter((item) => dropped.has(item))
      .map((item) => {
        const kept = item.field ? unknownIn([item]) : [];
        const bytes =
          kept.length === 0 ? NO_BYTES : concatBytes(kept.map(({ bytes, start, end }) => bytes.subarray(start, end)));
        return { start: item.start, end: item.end, bytes };
      });
  }

  /** After the last occurrence of the same field, or else in number order. A oneof's member goes last, where it wins. */
  private insertionOffset(): number {
    const { number, field } = this.step;
    const lastCopy = this.copies.findLast((copy) => this.isInFocus(copy)) as Payload;
    if (field?.oneof !== undefined) return lastCopy.valueEnd;
    const candidates = this.all.filter((item) => this.isInFocus(item));
    const lastSame = candidates.findLast((item) => item.number === number);
    const firstHigher = candidates.find((item) => item.number > number && item.start >= lastCopy.valueStart);
    return lastSame?.end ?? firstHigher?.start ?? lastCopy.valueEnd;
  }

  private isSingular(): boolean {
    const label = this.step.field?.label;
    return label !== undefined && label !== "repeated" && label !== "map";
  }

  private isInFocus({ valueStart, valueEnd }: Range): boolean {
    return valueStart >= this.focus.valueStart && valueEnd <= this.focus.valueEnd;
  }

  private absent(): Error {
    const { number, path } = this.step;
    const isUnknown = this.all.some((item) => item.number === number && this.isInFocus(item));
    const hint = isUnknown
      ? "; its number comes only as an unknown field, which an edit without the type can reach"
      : "";
    return badPath(path, `there is no such field${hint}`);
  }

  private overridden(): Error {
    return badPath(
      this.step.path,
      "a later occurrence would override the change; name that one, or edit without the type to change just these bytes",
    );
  }
}
