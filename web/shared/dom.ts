// Text reaches the page only as text nodes and attribute values, so nothing from the data can become markup.
type Attributes = Record<string, string | number | boolean>;
type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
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

export function button(text: string, onClick: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", onClick);
  return made;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Sets the line under a control, and marks the control if the line is an error. */
export function setNote(id: string, text: string, error?: string): void {
  const note = byId(id);
  // A screen reader announces a status each time that it is set, so unchanged text is left alone.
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

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast("Copied");
  } catch (error) {
    toast(`Not copied: ${(error as Error).message}`);
  }
}
