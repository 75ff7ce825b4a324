// Reads the part of Markdown that the guide uses. The result is plain data, and never HTML.

export type Block =
  | { kind: "heading"; level: number; text: string }
  | { kind: "paragraph"; text: string }
  | { kind: "list"; items: string[] }
  | { kind: "table"; head: string[]; rows: string[][] }
  | { kind: "code"; language: string; text: string }
  | { kind: "details"; summary: string; blocks: Block[] }
  | { kind: "comment"; text: string };

export type Span = { kind: "text" | "code" | "strong"; text: string } | { kind: "link"; text: string; target: string };

/** The first pattern that matches at the start of the text decides what the next block is. */
const BLOCK_READERS: [RegExp, (match: string[]) => Block][] = [
  [/^(#+) (.*)/, ([, marks, text]) => ({ kind: "heading", level: marks.length, text })],
  [/^```(\w*)\n(.*?)\n```/s, ([, language, text]) => ({ kind: "code", language, text })],
  // An anchor keeps a link to a heading's earlier number working. Like a comment, it is not shown.
  [/^<a id="(.*)"><\/a>/, ([, text]) => ({ kind: "comment", text })],
  [/^<!-- (.*) -->/, ([, text]) => ({ kind: "comment", text })],
  [
    /^<details>\n<summary>(.*?)<\/summary>(.*?)<\/details>/s,
    ([, summary, content]) => ({ kind: "details", summary, blocks: readBlocks(content) }),
  ],
  [/^(?:\|.*\n?)+/, ([table]) => readTable(table)],
  [/^- (?:.+\n?)+/, ([list]) => ({ kind: "list", items: list.split(/^- /m).slice(1).map(unwrap) })],
  [/^(?![<>]|```|\d+\. |\* )(?:.+\n?)+/, ([text]) => ({ kind: "paragraph", text: unwrap(text) })],
];

export function readBlocks(markdown: string): Block[] {
  const blocks: Block[] = [];
  let rest = markdown.replaceAll("\r\n", "\n").trim();
  while (rest) {
    const reader = BLOCK_READERS.find(([pattern]) => pattern.test(rest));
    if (!reader) throw new Error(`the course cannot show this Markdown: ${rest.split("\n")[0]}`);
    const [pattern, read] = reader;
    const match = pattern.exec(rest) as RegExpExecArray;
    blocks.push(read(match));
    rest = rest.slice(match[0].length).trimStart();
  }
  return blocks;
}

function readTable(table: string): Block {
  const lines = table.trim().split("\n");
  const [head, , ...rows] = lines.map((line) => line.split("|").slice(1, -1).map(unwrap));
  return { kind: "table", head, rows };
}

function unwrap(text: string): string {
  return text.trim().replace(/\n */g, " ");
}

export function readSpans(text: string): Span[] {
  // `split` puts what the pattern matched at the odd indexes.
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*|\[[^\]]+\]\([^)]+\))/).map((part, index): Span => {
    if (index % 2 === 0) return { kind: "text", text: part };
    if (part.startsWith("`")) return { kind: "code", text: part.slice(1, -1) };
    if (part.startsWith("*")) return { kind: "strong", text: part.slice(2, -2) };
    const [label, target] = part.slice(1, -1).split("](");
    return { kind: "link", text: label, target };
  });
}
