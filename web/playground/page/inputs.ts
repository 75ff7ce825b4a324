// The two boxes that take bytes, Input and Compare, and the menus that go with them.

import { encodeUtf8 } from "../../../src/bytes/utf8.ts";
import { INPUT_FORMATS } from "../../../src/inspect/input/open.ts";
import { byId, counted, setNote } from "../../shared/dom.ts";
import type { State } from "../../shared/playground-state.ts";
import { findProtoJson } from "../worker/input.ts";
import type { BytesReport } from "../worker/jobs.ts";
import { MAX_SHOWN_BYTES } from "../worker/limits.ts";
import { option, optionGroup, setValue } from "./controls.ts";
import { EXAMPLE_GROUPS, EXAMPLES } from "./examples.ts";
import type { Session } from "./session.ts";

const MAX_TEXT = 4 * MAX_SHOWN_BYTES;
const MAX_LISTED_MESSAGES = 1000;
const PLACEHOLDERS = {
  input: "Paste bytes as hex, base64, a dump, an array or escapes, or drop a file. Gzip and gRPC frames are unwrapped.",
  other: "Paste or drop a second message to see how it differs from the input.",
};
const BOXES = ["input", "other"] as const;

export class Inputs {
  constructor(private readonly session: Session) {
    byId("format").append(option("", "Detect format"), ...INPUT_FORMATS.map((format) => option(format)));
    byId("examples").append(
      option("", "Examples…"),
      ...Object.entries(EXAMPLE_GROUPS).map(([label, group]) => optionGroup(label, Object.keys(group))),
    );
    onInput("examples", (name) => name && session.loadExample(EXAMPLES[name]));
    onInput("format", (format) => session.choose({ format: format as State["format"], message: 0, as: {} }));
    onInput("message", (message) => session.choose({ message: Number(message), as: {} }));
    onInput("other", (other) => session.choose({ other }));
    watchReplacement(byId("input"), (input, isReplaced) => {
      // JSON needs a type, so pasting JSON keeps the example's schema.
      if (isReplaced) session.replaceInput({ input }, input.length <= MAX_TEXT && findProtoJson(input) !== undefined);
      else session.choose({ input, message: 0, as: {} });
    });

    for (const box of BOXES) {
      byId(box).addEventListener("paste", (event) => {
        const text = event.clipboardData?.getData("text") ?? "";
        if (text.length <= MAX_TEXT) return;
        event.preventDefault();
        const data = encodeUtf8(text);
        if (box === "input") session.replaceInput({ input: data });
        else session.choose({ other: data });
      });
    }
  }

  showState(): void {
    const { state } = this.session;
    for (const box of BOXES) {
      const data = state[box];
      const isText = typeof data === "string";
      setValue(box, isText ? data : "");
      byId<HTMLTextAreaElement>(box).placeholder = isText
        ? PLACEHOLDERS[box]
        : `${counted(data.length, "byte")} are loaded, which is too many to show here. Type or paste to replace them.`;
    }
    setValue("format", state.format);
    const isShown = ({ input, type = "" }: Partial<State>): boolean => input === state.input && type === state.type;
    setValue("examples", Object.keys(EXAMPLES).find((name) => isShown(EXAMPLES[name])) ?? "");
  }

  showBytes({ bytes, count, detected, error }: BytesReport): void {
    const chosen = this.session.state.message;
    const listed = Math.min(count, MAX_LISTED_MESSAGES);
    byId("message").hidden = count < 2;
    byId("message").replaceChildren(
      ...Array.from({ length: listed }, (_, index) => option(`${index}`, `Message ${index + 1} of ${count}`)),
    );
    setValue("message", `${chosen < count ? chosen : 0}`);
    const formats = detected.length > 0 ? `, read as ${detected.join(", ")}` : "";
    setNote("input-note", counted(bytes.length, "byte") + formats, error);
  }
}

function onInput(id: string, listener: (value: string) => void): void {
  const control = byId<HTMLSelectElement | HTMLTextAreaElement>(id);
  control.addEventListener("input", () => listener(control.value));
}

/**
 * Calls `listener` whenever the text of a box changes. `isReplaced` is true if the text is new rather than edited: the
 * box was empty or all selected, it is empty now, or the change at least doubled the text.
 */
export function watchReplacement(
  box: HTMLTextAreaElement,
  listener: (text: string, isReplaced: boolean) => void,
): void {
  let keptLength = 0;
  box.addEventListener("beforeinput", () => {
    keptLength = (box.value.slice(0, box.selectionStart) + box.value.slice(box.selectionEnd)).trim().length;
  });
  box.addEventListener("input", () => {
    const { length } = box.value.trim();
    listener(box.value, length === 0 || length >= 2 * keptLength);
    keptLength = 0;
  });
}
