// Source text as lists of lines.
import { printable } from "../../support/printable.ts";

export function indent(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function braces(before: string, lines: string[], after: string): string[] {
  return lines.length === 0 ? [`${before}{}${after}`] : [`${before}{`, ...indent(lines), `}${after}`];
}

export function block(heading: string, lines: string[]): string[] {
  return braces(`${heading} `, lines, "");
}

/** Joins pieces of text, so that each starts on the line where the one before it ends. */
export function joinLines(...pieces: (string | string[])[]): string[] {
  return pieces.reduce<string[]>(
    (lines, piece) => {
      const [first, ...rest] = [piece].flat();
      return [...lines.slice(0, -1), lines.at(-1) + first, ...rest];
    },
    [""],
  );
}

/** Puts an empty line between the parts that are not empty. */
export function paragraphs(parts: string[][]): string[] {
  const joined: string[] = [];
  for (const lines of parts) {
    if (joined.length > 0 && lines.length > 0) joined.push("");
    for (const line of lines) joined.push(line);
  }
  return joined;
}

/** Groups consecutive items that have the same key. */
export function runs<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const found: [Key, Item[]][] = [];
  for (const item of items) {
    const last = found.at(-1);
    if (last && last[0] === keyOf(item)) last[1].push(item);
    else found.push([keyOf(item), [item]]);
  }
  return found;
}

export function textOf(lines: string[]): string {
  return [...lines.map(printable), ""].join("\n");
}
