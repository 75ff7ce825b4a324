// Files that are opened or dropped.

import { findText } from "../../src/bytes/find-text.ts";
import { toHex } from "../../src/bytes/hex.ts";
import { likelyForms } from "../../src/inspect/input/forms.ts";
import { isHttp } from "../../src/inspect/input/http.ts";
import { isTyped } from "../../src/inspect/input/text.ts";
import { isMessage } from "../../src/wire/scan.ts";
import { MAX_SHOWN_BYTES, type State } from "../engine/jobs.ts";
import { byId } from "./dom.ts";

export function bindFiles(
  receive: (box: "input" | "other", data: State["input"]) => void,
  receiveProto: (text: string) => void,
): void {
  const take = async (file: File | undefined, box: "input" | "other"): Promise<void> => {
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (file.name.endsWith(".proto")) receiveProto(findText(bytes) ?? (await file.text()));
    else receive(box, inputOf(bytes));
  };
  const picker = byId<HTMLInputElement>("file");
  byId("browse").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () =>
    take(picker.files?.[0], "input").then(() => Object.assign(picker, { value: "" })),
  );
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") void take(event.dataTransfer.files[0], event.target === byId("other") ? "other" : "input");
    });
  }
}

/** A small file goes into its box: as it is if it is text, and else in hex. A text box would change HTTP's line ends. */
function inputOf(file: Uint8Array): State["input"] {
  if (file.length > MAX_SHOWN_BYTES) return file;
  const text = findText(file) ?? "";
  if (isMessage(file)) return likelyForms(text)[0] === "hex" ? text : toHex(file);
  return (isTyped(text) || likelyForms(text).length > 0) && !isHttp(file) ? text : toHex(file);
}
