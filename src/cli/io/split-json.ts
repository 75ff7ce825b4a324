import type { Chunks, Piece } from "./split-text.ts";

/** The characters that end a number, a boolean or null. */
const WORD_END = /[\s"{}[\]#/]/;

/**
 * Yields each top-level JSON value as soon as it is complete, so that a bidirectional call can be a conversation.
 * `//` and `#` comments between values are dropped. Any other stray text becomes a piece, for the parser to reject.
 */
export async function* splitJson(chunks: Chunks): AsyncGenerator<Piece> {
  let state: "plain" | "string" | "escape" | "comment" = "plain";
  let depth = 0;
  // These four are offsets in the whole text.
  let offset = -1;
  let lastSlash: number | undefined;
  let valueStart: number | undefined;
  let pendingStart = 0;
  let pending = "";

  function takeValue(end: number): Piece {
    const start = valueStart as number;
    const text = pending.slice(start - pendingStart, end - pendingStart);
    pending = pending.slice(end - pendingStart);
    pendingStart = end;
    valueStart = undefined;
    return { text, start };
  }

  for await (const chunk of chunks) {
    pending += chunk;
    for (let index = 0; index < chunk.length; index++) {
      const character = chunk[index];
      offset++;
      if (state === "string") {
        if (character === "\\") state = "escape";
        if (character !== '"') continue;
        state = "plain";
        if (depth === 0) yield takeValue(offset + 1);
      } else if (state === "escape") {
        state = "string";
      } else if (state === "comment") {
        if (character === "\n") state = "plain";
      } else if (character === "/" && lastSlash === offset - 1) {
        state = "comment";
        // The first slash was taken for the start of a value.
        if (depth === 0) valueStart = undefined;
      } else {
        if (depth === 0) {
          if (valueStart !== undefined && WORD_END.test(character)) yield takeValue(offset);
          if (!/[\s#]/.test(character)) valueStart ??= offset;
        }
        if (character === '"') state = "string";
        else if (character === "#") state = "comment";
        else if (character === "/") lastSlash = offset;
        else if (character === "{" || character === "[") depth++;
        else if ((character === "}" || character === "]") && depth > 0 && --depth === 0) yield takeValue(offset + 1);
      }
    }
  }
  if (valueStart !== undefined) yield takeValue(offset + 1);
}
