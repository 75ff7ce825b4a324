// The pieces that the form's rows are made of.
import { button, element } from "../../shared/dom.ts";
import type { Slot } from "./model.ts";

/** The rest of a longer list or map is edited as JSON. */
export const MAX_ITEMS = 100;

export function labelOf(name: string, type: string, number?: number): HTMLElement {
  const about = number === undefined ? type : `#${number} ${type}`;
  return element(
    "div",
    { class: "label" },
    element("span", { class: "name" }, name),
    element("span", { class: "type", title: about }, about),
  );
}

export function row(...children: HTMLElement[]): HTMLElement {
  return element("div", { class: "row" }, ...children);
}

export function removeButton(slot: Slot, path: string, onRemoved: () => void): HTMLElement {
  const remove = (): void => {
    slot.set(undefined);
    onRemoved();
  };
  return button("×", remove, { class: "icon", "aria-label": `Remove ${path}`, title: "Remove" });
}

/** An error and a Remove button, for a part of the JSON that does not fit the type, such as an unknown key. */
export function misfit(problem: string, slot: Slot, path: string): HTMLElement {
  const note = element("p", { class: "note wrong" }, problem);
  const made = element(
    "div",
    { class: "item misfit" },
    note,
    removeButton(slot, path, () => made.remove()),
  );
  return made;
}
