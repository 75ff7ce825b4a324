/** Escapes what would move a terminal's cursor or reorder its text, so that text from the data stays text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Quotes a piece of the input for an error, cut to fit on a line. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, 80))}${text.length > 80 ? "..." : ""}"`;
}
