import { type Row, rowAt } from "../engine/rows.ts";
import { byId, element } from "./dom.ts";
import { indexOf, onKeys, VirtualList } from "./list.ts";
import { hueOf, type Model, partAt } from "./model.ts";

/** The bytes in hex, coloured by field. */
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
  }

  get lineCount(): number {
    return Math.ceil(this.model.bytes.length / this.width);
  }

  draw(): void {
    this.box.style.setProperty("--digits", `${`${this.model.bytes.length}`.length}ch`);
    this.box.setAttribute("aria-activedescendant", `byte-${this.model.cursor}`);
    this.list.draw(this.lineCount);
  }

  reveal(offset: number): void {
    this.list.reveal(Math.floor(offset / this.width));
  }

  private get width(): number {
    return this.box.offsetWidth < 480 ? 8 : 16;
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
    const { lit, signed } = model;
    const bytes = Array.from({ length: width }, (_, column) => this.drawByte(line * width + column, lit, signed));
    return element(
      "div",
      { role: "none" },
      element("span", { class: "offset", "aria-hidden": true }, `${line * width}`),
      ...bytes,
    );
  }

  private drawByte(offset: number, lit: Row | undefined, signed: Row | undefined): HTMLElement {
    const { bytes, rows, cursor, isBroken } = this.model;
    if (offset >= bytes.length) return element("span", { class: "byte" });
    const index = rowAt(rows, offset);
    const row = rows[index];
    const part = row && partAt(row, offset);
    // A message has no value bytes of its own, so these are what reading stopped at.
    const isUnread = !row || (row.as === "message" && part === "value");
    const classes = [
      "byte",
      isUnread ? isBroken && "unread" : part,
      lit && offset >= lit.start && offset < lit.end && "lit",
      signed && offset >= signed.valueStart && offset < signed.valueEnd && "signed",
    ];
    const hex = bytes[offset].toString(16).padStart(2, "0");
    const label = `${hex} at ${offset}, ${isUnread ? "not read" : `${part} of field ${row.number}`}`;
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
