import { readFileSync } from "node:fs";
import { Writer } from "barewire";

/** Each distinct word in the comments of TypeScript's `lib.dom.d.ts`, alone in a message. */
export function wordMessages() {
  const comments = readFileSync("node_modules/typescript/lib/lib.dom.d.ts", "utf8")
    .match(/^\s*\* .*/gm)
    .join("\n");
  const words = new Set(comments.match(/(?<= )[A-Za-z][a-z]+(?=[ ,.])/g));
  return [...words].map((word) => new Writer().string(1, word).finish());
}
