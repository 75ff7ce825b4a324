// Text reaches the page only as text nodes and attribute values, so nothing from the data can become markup.
type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number | boolean>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("--")) made.style.setProperty(name, `${value}`);
    else made.setAttribute(name, `${value}`);
  }
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

/** Makes `old` equal to `fresh`. It reuses elements, as replacing the one under the pointer would lose its events. */
export function update(old: Node, fresh: Node): void {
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
  for (const [index, child] of [...fresh.childNodes].entries()) update(old.childNodes[index], child);
}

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

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Sets the line under a control, and marks the control if the line is an error. */
export function setNote(id: string, text: string, error?: string): void {
  const note = byId(id);
  // A screen reader speaks a status again whenever it is set.
  if (note.textContent !== (error ?? text)) note.textContent = error ?? text;
  note.classList.toggle("wrong", error !== undefined);
  document.querySelector(`[aria-describedby="${id}"]`)?.setAttribute("aria-invalid", `${error !== undefined}`);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

let toastTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows a line at the bottom of the window, for long enough to read it. */
export function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), Math.max(3000, 70 * text.length));
}
