import { byId, counted, element } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import type { Model } from "./model.ts";
import { indexOf, onKeys, VirtualList } from "./virtual-list.ts";

/** The fields as a tree, in the order of their bytes. */
export class Tree {
  private readonly box = byId("tree");
  private readonly list = new VirtualList(this.box, (index) => this.drawRow(index));

  constructor(private readonly model: Model) {
    const { box } = this;
    const select = (index: number): void =>
      model.select(model.rows[Math.max(0, Math.min(index, model.rows.length - 1))]?.start ?? 0, "tree");
    box.addEventListener("pointermove", (event) => model.hover(indexOf(event)));
    box.addEventListener("pointerleave", () => model.hover(-1));
    box.addEventListener("pointerdown", (event) => indexOf(event) >= 0 && select(indexOf(event)));
    onKeys(box, () => this.keyTargets(), select);
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(box);
  }

  draw(): void {
    byId("no-fields").hidden = this.model.rows.length > 0;
    this.list.draw(this.model.rows.length);
  }

  reveal(index: number): void {
    this.list.reveal(index);
  }

  private keyTargets(): Record<string, number> {
    const { rows, selected } = this.model;
    const parent = rows[selected]?.parent ?? -1;
    const page = this.list.pageSize;
    return {
      ArrowUp: selected - 1,
      ArrowDown: selected + 1,
      ArrowLeft: parent < 0 ? selected : parent,
      ArrowRight: rows[selected + 1]?.parent === selected ? selected + 1 : selected,
      PageUp: selected - page,
      PageDown: selected + page,
      Home: 0,
      End: rows.length,
    };
  }

  private drawRow(index: number): HTMLElement {
    const { model } = this;
    const row = model.rows[index];
    const preview = model.preview(row);
    const value = preview ?? counted(row.valueEnd - row.valueStart, "byte");
    const note = row.note && !row.note.startsWith("base58") ? ` (${row.note})` : "";
    const isOnlySize = preview === undefined && !note;
    const attributes = {
      id: `field-${index}`,
      class: `field${row === model.highlighted ? " highlighted" : ""}${row.name ? " named" : ""}`,
      role: "treeitem",
      "aria-level": row.depth + 1,
      "aria-selected": index === model.selected,
      "data-index": index,
      "--depth": row.depth,
      "--hue": hueOf(index),
    };
    return element(
      "div",
      attributes,
      element("span", { class: "number" }, model.isLoneVarint ? "varint" : `${row.number}`),
      row.name && element("span", {}, row.name),
      element("span", { class: "kind" }, row.type.replace(/[\w.]+\./, "")),
      element("span", { class: isOnlySize ? "shown size" : "shown" }, value + note),
      row === model.signed && element("span", { class: "badge" }, signatureLabel(model.signatureHolds)),
    );
  }
}

function signatureLabel(holds: boolean | undefined): string {
  if (holds === undefined) return "signed";
  return holds ? "✓ signed" : "✕ signature fails";
}
