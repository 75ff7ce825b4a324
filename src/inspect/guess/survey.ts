import { MAX_DEPTH } from "../../wire/limits.ts";
import { forEachField, isMessage, type Range, type Span } from "../../wire/scan.ts";
import { makeTag, SGROUP } from "../../wire/tag.ts";
import { Scanner } from "../scanner.ts";
import { type Guess, rank, scoreField, weigh } from "./rank.ts";

/** A survey looks at no more fields than this, so that its cost does not grow with the input. */
const MAX_FIELDS = 4096;
const MAX_SIBLINGS = 64;
/** A reading that a sibling rules out is still possible: the sibling may be damaged, or the field may be `bytes`. */
const RULED_OUT_WEIGHT = 0.7;

/**
 * Reads ahead through all the messages at one path, and collects each field's siblings: the occurrences that have the
 * same tag. A guess about one occurrence can then use them all.
 */
export class Survey {
  private readonly siblings = new Map<number, Span[]>();
  private readonly scores = new Map<number, number[]>();
  private readonly children = new Map<number, Survey>();

  constructor(
    readonly bytes: Uint8Array,
    messages: readonly Range[],
    private readonly scanner = new Scanner(MAX_DEPTH),
  ) {
    let room = MAX_FIELDS;
    const record = (span: Span): boolean => {
      if (room-- <= 0) return false;
      const spans = this.siblings.get(tagOf(span)) ?? [];
      if (spans.length < MAX_SIBLINGS) spans.push(span);
      this.siblings.set(tagOf(span), spans);
      return true;
    };
    for (const { valueStart, valueEnd } of messages) {
      forEachField(bytes, valueStart, valueEnd, record, MAX_DEPTH, scanner.field);
    }
  }

  /** The possible readings of a field in one of these messages, best first. */
  rank(span: Span): Guess[] {
    return rank(span.wireType, scoreField(this.bytes, span), this.scoresFor(span));
  }

  /** The mean scores of a field and its siblings, or undefined if it has none. */
  private scoresFor(span: Span): number[] | undefined {
    const tag = tagOf(span);
    const known = this.scores.get(tag);
    if (known) return known;
    const spans = this.siblings.get(tag);
    if (!spans || spans.length < 2) return undefined;
    const { means, isRuledOut } = weigh(this.bytes, span.wireType, spans);
    const scores = means.map((mean, index) => (isRuledOut[index] ? mean * RULED_OUT_WEIGHT : mean));
    this.scores.set(tag, scores);
    return scores;
  }

  /** The survey of the messages inside a field and its siblings. */
  inside(span: Span): Survey {
    const tag = tagOf(span);
    const known = this.children.get(tag);
    if (known) return known;
    const spans = this.siblings.get(tag);
    if (!spans) return new Survey(this.bytes, [span], this.scanner);
    const holdsFields = (other: Span): boolean =>
      other.wireType === SGROUP || isMessage(this.bytes, other.valueStart, other.valueEnd);
    const survey = new Survey(this.bytes, spans.filter(holdsFields), this.scanner);
    this.children.set(tag, survey);
    return survey;
  }
}

function tagOf({ number, wireType }: Span): number {
  return makeTag(number, wireType);
}
