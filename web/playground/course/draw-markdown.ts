// Turns the guide's blocks into DOM nodes.
import { element } from "../../shared/dom.ts";
import { type Block, readSpans, type Span } from "./markdown.ts";

/** Comments are aligned in a column only if the hex before them is at most this many characters wide. */
const WIDEST_COLUMN = 17;

export function drawBlocks(blocks: Block[]): HTMLElement[] {
  return blocks.flatMap((block) => drawBlock(block) ?? []);
}

export function drawDetails(summary: string, blocks: Block[]): HTMLDetailsElement {
  return element("details", {}, element("summary", {}, summary), ...drawBlocks(blocks));
}

export function drawText(text: string): (Node | string)[] {
  const spans = readSpans(text);
  const lastLink = spans.findLast(({ kind }) => kind === "link");
  return spans.flatMap((span) => drawSpan(span, span === lastLink));
}

function drawBlock(block: Block): HTMLElement | undefined {
  switch (block.kind) {
    case "heading":
      return element("h4", {}, block.text);
    case "paragraph":
      return element("p", {}, ...drawText(block.text));
    case "list":
      return element("ul", {}, ...block.items.map((item) => element("li", {}, ...drawText(item))));
    case "table":
      return element("table", {}, drawRow("th", block.head), ...block.rows.map((row) => drawRow("td", row)));
    case "code":
      return block.language === "hex" ? drawHex(block.text) : drawCode(block.text);
    case "details":
      return drawDetails(block.summary, block.blocks);
    case "comment":
      return undefined;
  }
}

function drawRow(tag: "th" | "td", cells: string[]): HTMLElement {
  return element("tr", {}, ...cells.map((cell) => element(tag, {}, ...drawText(cell))));
}

function drawCode(text: string): HTMLElement {
  const lines = text.split("\n").map((line) => {
    const isComment = /^\s*\/[/*]/.test(line);
    return drawLine(line.search(/\S|$/) + 4, element("span", { class: isComment ? "remark" : "" }, line));
  });
  return element("pre", { class: "listing" }, ...lines);
}

/** Draws annotated hex with less space before the comments. It can still be copied and pasted as input. */
function drawHex(text: string): HTMLElement {
  const rows = text.split("\n").map((line) => /^( *)(.*?)(?: {2,}(.*))?$/.exec(line) as RegExpExecArray);
  const widest = Math.max(...rows.map(([, indent, bytes, comment]) => (comment ? (indent + bytes).length : 0)));
  const column = widest <= WIDEST_COLUMN ? widest : 0;
  const lines = rows.map(([, indent, bytes, comment]) => {
    const data = element("b", {}, (indent + bytes).padEnd(column));
    if (!comment) return drawLine(indent.length, data);
    const remark = element("span", { class: column ? "remark" : "remark loose" }, `  ${comment}`);
    return drawLine(column ? column + 2 : indent.length, data, remark);
  });
  return element("pre", { class: "listing hex-listing" }, ...lines);
}

/** The panel is narrow, so a long line wraps, and continues at `hang` characters from the left. */
function drawLine(hang: number, ...parts: HTMLElement[]): HTMLElement {
  return element("span", { "--hang": hang }, ...parts, "\n");
}

function drawSpan(span: Span, isLastLink: boolean): (Node | string)[] {
  if (span.kind === "text") return [span.text];
  if (span.kind !== "link") return [element(span.kind, {}, span.text)];
  // The page is one file with nothing beside it, so a link becomes the path of its file in the package.
  const path = span.target.startsWith("../") ? span.target.slice("../".length) : `docs/${span.target}`;
  const place = [element("code", {}, path), isLastLink ? " in the installed package" : ""];
  return span.text.startsWith("`") ? place : [`${span.text} (see `, ...place, ")"];
}
