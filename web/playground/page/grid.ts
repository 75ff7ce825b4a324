import { byId, element } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import { type Row, rowAt } from "../worker/rows.ts";
import { type Model, partAt } from "./model.ts";
import { indexOf, onKeys, VirtualList } from "./virtual-list.ts";

/** The narrowest box, in pixels, that has room for 16 bytes and their text on a line. */
const WIDE = 560;

/** The bytes in hex and as text, coloured by field. */
export class Grid {
  private readonly box = byId("grid");
  private readonly list = new VirtualList(this.box, (line) => this.drawLine(line));

  constructor(private readonly model: Model) {
    const { box } = this;
    box.addEventListener("pointermove", (event) => model.hover(rowAt(model.rows, indexOf(event))));
    box.addEventListener("pointerleave", () => model.hover(-1));
    box.addEventListener("pointerdown", (event) => indexOf(event) >= 0 && model.select(indexOf(event), "grid"));
    onKeys(
      box,
      () => this.keyTargets(),
      (offset) => model.select(offset, "grid"),
    );
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(box);
  }

  draw(): void {
    const { bytes, signed, isBroken } = this.model;
    byId("no-bytes").hidden = bytes.length > 0;
    byId("signed-key").hidden = !signed;
    byId("unread-key").hidden = !isBroken;
    this.box.style.setProperty("--digits", `${`${bytes.length}`.length}ch`);
    this.list.draw(Math.ceil(bytes.length / this.width));
  }

  reveal(offset: number): void {
    this.list.reveal(Math.floor(offset / this.width));
  }

  private get width(): number {
    return this.box.offsetWidth < WIDE ? 8 : 16;
  }

  private keyTargets(): Record<string, number> {
    const { cursor, bytes } = this.model;
    const [line, page] = [this.width, this.width * this.list.pageSize];
    return {
      ArrowLeft: cursor - 1,
      ArrowRight: cursor + 1,
      ArrowUp: cursor - line,
      ArrowDown: cursor + line,
      PageUp: cursor - page,
      PageDown: cursor + page,
      Home: 0,
      End: bytes.length,
    };
  }

  private drawLine(line: number): HTMLElement {
    const { width, model } = this;
    const { highlighted, signed } = model;
    const offsets = Array.from({ length: width }, (_, column) => line * width + column);
    return element(
      "div",
      { role: "none" },
      element("span", { class: "offset", "aria-hidden": true }, `${line * width}`),
      ...offsets.map((offset) => this.drawByte(offset, highlighted, signed)),
      element(
        "span",
        { class: "text", "aria-hidden": true },
        ...offsets.map((offset) => this.drawCharacter(offset, highlighted)),
      ),
    );
  }

  /** As in a hex dump, a byte that is not printable ASCII is a dot. */
  private drawCharacter(offset: number, highlighted: Row | undefined): HTMLElement {
    const { bytes, rows, cursor } = this.model;
    if (offset >= bytes.length) return element("span", {}, " ");
    const isPrintable = bytes[offset] >= 0x20 && bytes[offset] < 0x7f;
    const classes = [!isPrintable && "dot", holds(highlighted, offset) && "highlighted", offset === cursor && "cursor"];
    return element(
      "span",
      { class: classes.filter(Boolean).join(" "), "data-index": offset, "--hue": hueOf(rowAt(rows, offset)) },
      isPrintable ? String.fromCharCode(bytes[offset]) : "·",
    );
  }

  private drawByte(offset: number, highlighted: Row | undefined, signed: Row | undefined): HTMLElement {
    const { bytes, rows, cursor, isBroken } = this.model;
    if (offset >= bytes.length) return element("span", { class: "byte" });
    const index = rowAt(rows, offset);
    const row = rows[index];
    const part = row && partAt(row, offset);
    // A message's value bytes all belong to its inner fields. Any that do not were never read.
    const isUnread = !row || (row.as === "message" && part === "value");
    const classes = [
      "byte",
      isUnread ? isBroken && "unread" : part,
      holds(highlighted, offset) && "highlighted",
      signed && offset >= signed.valueStart && offset < signed.valueEnd && "signed",
    ];
    const hex = bytes[offset].toString(16).padStart(2, "0");
    const owner = this.model.isLoneVarint ? "the varint" : `field ${row?.number}`;
    const label = `${hex} at ${offset}, ${isUnread ? "not read" : `${part} of ${owner}`}`;
    return element(
      "span",
      {
        id: `byte-${offset}`,
        class: classes.filter(Boolean).join(" "),
        role: "option",
        "aria-selected": offset === cursor,
        "aria-label": label,
        "data-index": offset,
        "--hue": hueOf(index),
      },
      hex,
    );
  }
}

function holds(row: Row | undefined, offset: number): boolean {
  return row !== undefined && offset >= row.start && offset < row.end;
}
