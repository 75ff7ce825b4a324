// The readers of `syntax/`, set up for the notations: they allow `#` comments, and throw an `InspectError`.

import { finishOutput, takeBuffer } from "../../bytes/output.ts";
import type { Bytes } from "../../bytes/view.ts";
import { writeUnescaped } from "../../syntax/escapes.ts";
import { type Json, readJson } from "../../syntax/json.ts";
import { Tokens } from "../../syntax/tokens.ts";
import { checkText } from "../arguments.ts";
import { errorAt, textError } from "../error.ts";

const BLANK = /\s+|#[^\n]*/y;

export function tokensOf(text: string, word: RegExp, quotes: string): Tokens {
  return new Tokens(checkText(text), { blank: BLANK, word, quotes, refuse: errorAt });
}

export function parseJson(text: string): Json {
  return readJson(checkText(text), { blank: BLANK, refuse: errorAt });
}

/** The bytes that the inside of a C-style string stands for. Characters that are not escaped are UTF-8. */
export function unescapeBytes(text: string): Bytes {
  const output = { buffer: takeBuffer(), length: 0 };
  writeUnescaped(output, text, (problem, index) => textError(text, index, problem));
  return finishOutput(output);
}
