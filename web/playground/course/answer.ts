// Reads an answer in the forms that a person would type.
import { createBudget } from "../../../src/inspect/input/budget.ts";
import { likelyForms, readForm } from "../../../src/inspect/input/forms.ts";

const MAX_BYTES = 4096;

/** Hex with any spacing, case, `0x`, quotes or comments; bits in groups of eight; escapes; or an array in brackets. */
export function readBytesAnswer(typed: string): Uint8Array {
  const budget = createBudget(MAX_BYTES);
  const text = typed.trim().replace(/\.$/, "");
  if (/^(?:[01] ?[01]{7}\b\s*)+$/.test(text)) {
    return Uint8Array.from(text.replace(/\s/g, "").match(/.{8}/g) ?? [], (bits) => Number.parseInt(bits, 2));
  }
  // "18 00" is hex and "[18, 0]" is decimal. "[18 00]" and "[1a]" are hex, because of the leading zero and the letter.
  const inBrackets = /^\[(.*)\]$/s.exec(text)?.[1];
  if (inBrackets !== undefined) {
    const isHex = !/0x/i.test(inBrackets) && /[a-f]|\b0\d/i.test(inBrackets);
    return readForm(isHex ? "hex" : "decimal", inBrackets, budget).bytes;
  }
  return readForm(likelyForms(text)[0] === "escapes" ? "escapes" : "hex", text, budget).bytes;
}

/** The integers in a text such as "field 5 = 200" or "−0x17". Words around them are ignored. */
export function readNumbersAnswer(typed: string): bigint[] {
  const words = typed.replace(/[−–]|\b(?:minus|negative) /gi, "-").match(/(?:(?<!\w)- ?)?\w+(?:\.\d+)?/g) ?? [];
  const numbers = words.filter((word) => /^[- ]*\d|^[a-f]\d$/i.test(word));
  return numbers.map((word) => {
    const digits = word.replace(/^- ?/, "");
    if (!/^(?:\d+|0x[\da-f]+)$/i.test(digits)) {
      throw new Error(`expected a whole number in decimal, or in hex after 0x, found "${word}"`);
    }
    return word.startsWith("-") ? -BigInt(digits) : BigInt(digits);
  });
}
