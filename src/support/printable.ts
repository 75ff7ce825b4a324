/**
 * Escapes what would move a terminal's cursor or reorder its text, so that text from the data stays text. Errors call
 * this on a nearly full stack, where a regular expression cannot be compiled.
 */
export function printable(text: string): string {
  let escaped = "";
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (isPrintable(code)) continue;
    escaped += `${text.slice(start, index)}\\u${code.toString(16).padStart(4, "0")}`;
    start = index + 1;
  }
  return escaped + text.slice(start);
}

/** False for control characters, line and paragraph separators, and the marks that set the direction of text. */
function isPrintable(code: number): boolean {
  if (code < 0xa0) return code >= 0x20 && code < 0x7f;
  if (code < 0x2028) return code !== 0x61c && code !== 0x200e && code !== 0x200f;
  return code > 0x202e && (code < 0x2066 || code > 0x2069);
}

/** Quotes a piece of the input for an error, cut to fit on a line. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, 80))}${text.length > 80 ? "..." : ""}"`;
}
