export interface Place {
  line: number;
  column: number;
}

/** The line and column of `index`, both counted from 1. A byte-order mark takes no column. */
export function placeOf(text: string, index: number): Place {
  let line = 1;
  let lineStart = text.startsWith("\ufeff") ? 1 : 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < index; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: index - lineStart + 1 };
}
