import { element } from "../../shared/dom.ts";

/** The same as --row in the style sheet. */
const ROW_HEIGHT = 26;
/** Browsers cap the height of an element. In a taller list, each pixel of scrolling moves the rows by several. */
const MAX_HEIGHT = 8_000_000;

/** A list of any length that draws only the rows in view. */
export class VirtualList {
  private readonly spacer = element("div", { role: "none" });
  private readonly rows = element("div", { class: "rows", role: "none" });
  private count = 0;

  constructor(
    private readonly box: HTMLElement,
    private readonly drawRow: (index: number) => HTMLElement,
  ) {
    box.append(this.spacer, this.rows);
    box.addEventListener("scroll", () => this.draw());
  }

  get pageSize(): number {
    return Math.floor(this.box.clientHeight / ROW_HEIGHT);
  }

  draw(count = this.count): void {
    this.count = count;
    // The style sheet makes the box as tall as its rows, where there is room.
    this.box.style.setProperty("--rows", `${Math.min(count, 100)}`);
    this.spacer.style.height = `${Math.min(count * ROW_HEIGHT, MAX_HEIGHT)}px`;
    const top = this.box.scrollTop * this.scale;
    const first = Math.floor(top / ROW_HEIGHT);
    const length = Math.max(0, Math.min(this.pageSize + 2, count - first));
    this.rows.style.top = `${this.box.scrollTop - (top % ROW_HEIGHT)}px`;
    for (let place = 0; place < length; place++) {
      const [old, row] = [this.rows.children[place], this.drawRow(first + place)];
      if (old) patch(old, row);
      else this.rows.append(row);
    }
    while (this.rows.children.length > length) this.rows.lastChild?.remove();
    // The attribute may name only an element that is drawn.
    const selected = this.rows.querySelector('[aria-selected="true"]');
    if (selected) this.box.setAttribute("aria-activedescendant", selected.id);
    else this.box.removeAttribute("aria-activedescendant");
  }

  /** Scrolls just far enough to show a row. */
  reveal(index: number): void {
    const { box, scale } = this;
    const [top, bottom] = [
      Math.floor((index * ROW_HEIGHT) / scale),
      Math.ceil(((index + 1) * ROW_HEIGHT - box.clientHeight) / scale),
    ];
    if (index >= 0) box.scrollTop = Math.min(top, Math.max(bottom, box.scrollTop));
    this.draw();
  }

  private get scale(): number {
    const [height, { clientHeight }] = [this.count * ROW_HEIGHT, this.box];
    return height > MAX_HEIGHT ? (height - clientHeight) / (MAX_HEIGHT - clientHeight) : 1;
  }
}

/** Makes `old` equal to `fresh`. It reuses elements, as replacing the one under the pointer would lose its events. */
function patch(old: Node, fresh: Node): void {
  if (old.isEqualNode(fresh)) return;
  if (
    !(old instanceof HTMLElement && fresh instanceof HTMLElement) ||
    old.childNodes.length !== fresh.childNodes.length
  ) {
    old.parentNode?.replaceChild(fresh, old);
    return;
  }
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    // The page's policy allows styles only through `style.cssText`.
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  for (const [index, child] of [...fresh.childNodes].entries()) patch(old.childNodes[index], child);
}

/** The `data-index` of an event's target, or -1. */
export function indexOf({ target }: Event): number {
  return Number((target as HTMLElement).closest<HTMLElement>("[data-index]")?.dataset.index ?? -1);
}

/** When a key of `targets` is pressed, calls `move` with that key's value. */
export function onKeys(box: HTMLElement, targets: () => Record<string, number>, move: (target: number) => void): void {
  box.addEventListener("keydown", (event) => {
    const target = targets()[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    move(target);
  });
}
