// Splits the text that `decode` prints for a stream back into its messages.
import { placeOf } from "../../syntax/place.ts";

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
  return piecesAt(text, starts);
}

/** Splits at the start of each top-level JSON value. Validating the values is left to the parser. */
export function splitJsonValues(text: string): Piece[] {
  const starts: number[] = [];
  const token = /["{}[\]]|(?:\/\/|#)[^\n]*|[^\s"{}[\]#/]+/g;
  let depth = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [first] = match[0];
    if (first === "#" || first === "/") continue;
    // A stray comma or bracket stays with the value before it, so that the parser reports it.
    if (depth === 0 && /["{[\w-]/.test(first)) starts.push(starts.length === 0 ? 0 : match.index);
    if (first === '"') token.lastIndex = stringEnd(text, match.index);
    else if (first === "{" || first === "[") depth++;
    else if (first === "}" || first === "]") depth--;
  }
  return piecesAt(text, starts.length === 0 ? [0] : starts);
}

/** Pads the piece with whitespace, so that a parse error reports its line and column in the whole text. */
export function inPlace(whole: string, { text, start }: Piece): string {
  const { line, column } = placeOf(whole, start);
  return "\n".repeat(line - 1) + " ".repeat(column - 1) + text;
}

function stringEnd(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === "\\" ? 2 : 1;
  return index + 1;
}

function piecesAt(text: string, starts: number[]): Piece[] {
  return starts.map((start, index) => ({ text: text.slice(start, starts[index + 1]), start }));
}
