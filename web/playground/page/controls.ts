// Menus and text boxes.
import { byId, element } from "../../shared/dom.ts";

export function option(value: string, text = value): HTMLElement {
  return element("option", { value }, text);
}

export function optionGroup(label: string, values: string[]): HTMLElement {
  return element("optgroup", { label }, ...values.map((value) => option(value)));
}

/** Leaves a control alone if it has the value already, as setting it would move the caret. */
export function setValue(id: string, value: string): void {
  const control = byId<HTMLTextAreaElement | HTMLSelectElement>(id);
  if (control.value !== value) control.value = value;
}
