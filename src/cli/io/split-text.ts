// Splits text into messages, such as the text that `decode` prints for a stream.
import { placeOf } from "../../syntax/place.ts";

/** Text that may arrive in parts, as standard input does. */
export type Chunks = AsyncIterable<string> | Iterable<string>;

/** The text of one message. */
export interface Piece {
  text: string;
  /** Where the piece starts in the whole text. */
  start: number;
}

const HEADING = /^# message (\d+)[ \t\r]*$/gm;

export function headingOf(index: number): string {
  return `# message ${index + 1}\n`;
}

/** Each heading starts a message, even an empty one. `call` leaves out the first heading. */
export function splitAtHeadings(text: string): Piece[] {
  const headings = [...text.matchAll(HEADING)];
  const starts = headings.map(({ index }) => index);
  const hasContentFirst = /^[ \t]*[^\s#]/m.test(text.slice(0, starts[0]));
  if (headings.length === 0 || headings[0][1] === "2" || hasContentFirst) starts.unshift(0);
  return starts.map((start, index) => ({ text: text.slice(start, starts[index + 1]), start }));
}

/** Pads the piece with whitespace, so that a parse error reports its line and column in the whole text. */
export function inPlace(whole: string, { text, start }: Piece): string {
  const { line, column } = placeOf(whole, start);
  return "\n".repeat(line - 1) + " ".repeat(column - 1) + text;
}

/** Yields each part, with its separator, as soon as that character arrives. The last part has none, and may be empty. */
export async function* splitAfter(separator: string, chunks: Chunks): AsyncGenerator<string> {
  let part = "";
  for await (const chunk of chunks) {
    const [first, ...others] = chunk.split(separator);
    part += first;
    for (const next of others) {
      yield part + separator;
      part = next;
    }
  }
  yield part;
}
