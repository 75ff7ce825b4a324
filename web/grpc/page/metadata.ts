// The rows of metadata that the user types.

import { fromBase64 } from "../../../src/bytes/base64.ts";
import type { Pairs } from "../../../src/cli/ui/protocol.ts";
import { toHeaders } from "../../../src/grpc/metadata.ts";
import { button, byId, element } from "../../shared/dom.ts";
import { problemLine } from "./widgets.ts";

export function bindMetadata(hiddenNames: string[]): void {
  byId("add-metadata").addEventListener("click", () => addRow("", "").focus());
  const note = hiddenNames.length > 0 ? `The command line adds ${hiddenNames.join(", ")}.` : "";
  byId("hidden-metadata").textContent = note;
}

export function showMetadata(pairs: Pairs): void {
  byId("metadata").replaceChildren();
  for (const [name, value] of pairs) addRow(name, value);
}

/** Undefined if a row is wrong. The focus then moves to it. Empty rows are left out. */
export function readMetadata(): Pairs | undefined {
  const wrong = byId("metadata").querySelector<HTMLElement>('[aria-invalid="true"]');
  wrong?.focus();
  if (wrong) return undefined;
  return [...byId("metadata").children]
    .map((row) => [...row.querySelectorAll("input")].map(({ value }) => value.trim()) as Pairs[0])
    .filter(([name, value]) => name || value);
}

function addRow(name: string, value: string): HTMLElement {
  const shared = { spellcheck: false, autocapitalize: "off", autocomplete: "off" };
  const nameInput = element("input", { ...shared, "aria-label": "Metadata name", placeholder: "name", value: name });
  const valueInput = element("input", { ...shared, "aria-label": "Metadata value", value });
  const [nameLine, valueLine] = [nameInput, valueInput].map(problemLine);
  const remove = (): void => {
    row.remove();
    byId("add-metadata").focus();
  };
  const removeButton = button("×", remove, { class: "icon", "aria-label": "Remove this metadata", title: "Remove" });
  const row = element("div", { class: "pair" }, nameInput, valueInput, removeButton, nameLine.line, valueLine.line);
  const check = (): void => {
    const [name, value] = [nameInput.value.trim(), valueInput.value.trim()];
    const nameProblem = name || value ? problemOf(name, "") : undefined;
    valueInput.placeholder = /-bin$/i.test(name) ? "bytes in base64" : "value";
    nameLine.show(nameProblem);
    valueLine.show(name && !nameProblem ? problemOf(name, value) : undefined);
  };
  row.addEventListener("input", check);
  check();
  byId("metadata").append(row);
  return nameInput;
}

function problemOf(name: string, value: string): string | undefined {
  try {
    toHeaders({ [name]: /-bin$/i.test(name) ? fromBase64(value) : value }, (problem) => new Error(problem));
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
