// The guide's blocks, read without the code under test.
import { readFileSync } from "node:fs";

export const GUIDE = readFileSync("docs/wire-format.md", "utf8");

export function blocksOf(markdown: string, language: string): string[] {
  return Array.from(markdown.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms")), ([, text]) => text);
}

/** The hex of a block, without its spaces and comments. */
export function bytesOf(block: string): string {
  return block.replace(/(?<=\S) {2}.*/g, "").replace(/\s/g, "");
}

export function withHashes(block: string): string {
  return block.replace(/(?<=\S) {2}(.*)/g, " #$1");
}
