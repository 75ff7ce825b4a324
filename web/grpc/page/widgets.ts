import { element } from "../../shared/dom.ts";

let lastId = 0;

/**
 * The line under a control that says what is wrong. Pass `unsavedPath` if the control's content could not be put into
 * the JSON. The request then cannot be sent until that is fixed.
 */
export function problemLine(control: HTMLElement): {
  line: HTMLElement;
  show(problem: string | undefined, unsavedPath?: string): void;
} {
  const line = element("p", { class: "note wrong", id: `problem-${++lastId}`, hidden: "" });
  control.setAttribute("aria-describedby", line.id);
  return {
    line,
    show(problem, unsavedPath) {
      line.textContent = problem ?? "";
      line.hidden = problem === undefined;
      control.setAttribute("aria-invalid", `${problem !== undefined}`);
      if (unsavedPath === undefined) delete control.dataset.unsaved;
      else control.dataset.unsaved = `${unsavedPath}: ${problem}`;
    },
  };
}

/** A part of the page that can be drawn again. Its node has no box, so the parent lays out what it holds. */
export function redrawable(draw: () => HTMLElement[]): { node: HTMLElement; redraw(): void } {
  const node = element("div", { class: "part" }, ...draw());
  return { node, redraw: () => node.replaceChildren(...draw()) };
}

/** Makes a list of buttons one stop for Tab, within which the arrow keys move. */
export function bindArrowKeys(list: HTMLElement): void {
  list.addEventListener("keydown", (event) => {
    const buttons = [...list.querySelectorAll("button")];
    const index = buttons.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons[next]?.focus();
  });
}

/** Marks the chosen button of such a list. Tab stops there, or at the first button. */
export function markCurrent(list: HTMLElement, current: Element | undefined): void {
  const buttons = [...list.querySelectorAll("button")];
  const stop = buttons.find((one) => one === current) ?? buttons[0];
  for (const one of buttons) {
    one.tabIndex = one === stop ? 0 : -1;
    one.setAttribute("aria-current", `${one === current}`);
  }
}

export function durationText(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
