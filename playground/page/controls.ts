// The boxes and menus that hold the state, and files that are dropped on them.
import { toHex } from "../../src/bytes/hex.ts";
import { utf8Encoder } from "../../src/bytes/utf8.ts";
import { CODE_TYPES } from "../../src/inspect/code-types.ts";
import { likelyForms } from "../../src/inspect/input/forms.ts";
import { INPUT_FORMATS } from "../../src/inspect/input/open.ts";
import { findText } from "../../src/inspect/input/text.ts";
import { isMessage } from "../../src/inspect/scan.ts";
import { MAX_SHOWN_BYTES, type State } from "../engine/jobs.ts";
import { byId, counted, element } from "./dom.ts";
import { EMPTY } from "./link.ts";
import { PRESETS } from "./presets.ts";

const MAX_TEXT = 4 * MAX_SHOWN_BYTES;
const PLACEHOLDERS = {
  input: "Paste or drop bytes: hex, base64, a dump, an array, escapes, gzip or gRPC frames.",
  other: "Paste or drop a second message to see how it differs.",
};

type Change = (change: Partial<State>) => void;
type Box = keyof typeof PLACEHOLDERS;

const option = (value: string, text = value): HTMLElement => element("option", { value }, text);
const fieldOf = (id: string): HTMLTextAreaElement => byId(id);

export function bindControls(change: Change): void {
  const on = (id: string, toChange: (value: string) => Partial<State>): void =>
    byId(id).addEventListener("input", () => change(toChange(fieldOf(id).value)));
  const put = (box: Box, data: State["input"], more?: Partial<State>): void =>
    change(box === "input" ? { input: data, message: 0, as: {}, ...more } : { other: data });

  byId("format").append(option("", "Detect the form"), ...INPUT_FORMATS.map((format) => option(format)));
  byId("presets").append(option("", "Examples…"), ...Object.keys(PRESETS).map((name) => option(name)));
  on("presets", (name) => (name ? { ...EMPTY, ...PRESETS[name] } : {}));
  on("format", (format) => ({ format: format as State["format"], message: 0, as: {} }));
  on("message", (message) => ({ message: Number(message), as: {} }));
  on("type", (type) => ({ type, as: {} }));
  on("proto", (proto) => ({
    proto,
    type: /^(code\.|$)/.test(fieldOf("type").value) ? ANY_OWN_TYPE : fieldOf("type").value,
    as: {},
  }));

  for (const box of ["input", "other"] as const) {
    byId(box).addEventListener("input", () => put(box, fieldOf(box).value));
    byId(box).addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= MAX_TEXT) return;
      event.preventDefault();
      put(box, utf8Encoder.encode(text));
    });
  }

  const take = async (file: File | undefined, box: Box): Promise<void> => {
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (file.name.endsWith(".proto"))
      change({ proto: findText(bytes) ?? (await file.text()), type: ANY_OWN_TYPE, as: {} });
    else put(box, inputOf(bytes), { format: "" });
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

/** No type has this name, so the engine picks one of the schema's. */
const ANY_OWN_TYPE = "*";

/** A small file goes into its box: as it is if it is bytes written as text, and else in hex. */
function inputOf(file: Uint8Array): State["input"] {
  if (file.length > MAX_SHOWN_BYTES) return file;
  const text = findText(file);
  return text && likelyForms(text).length > 0 && (!isMessage(file) || likelyForms(text)[0] === "hex")
    ? text
    : toHex(file);
}

export function showState(state: State): void {
  const set = (id: string, value: string): void => {
    if (fieldOf(id).value !== value) fieldOf(id).value = value;
  };
  for (const box of ["input", "other"] as const) {
    const data = state[box];
    set(box, typeof data === "string" ? data : "");
    fieldOf(box).placeholder =
      typeof data === "string"
        ? PLACEHOLDERS[box]
        : `${counted(data.length, "byte")} are loaded, too many for this box. Type to start again.`;
  }
  set("format", state.format);
  set("proto", state.proto);
  set("presets", Object.keys(PRESETS).find((name) => PRESETS[name].input === state.input) ?? "");
}

export function showTypes(own: string[], chosen: string): void {
  const group = (label: string, names: string[]): HTMLElement[] =>
    names.length > 0 ? [element("optgroup", { label }, ...names.map((name) => option(name)))] : [];
  const code = CODE_TYPES.map(({ name }) => name)
    .filter((name) => name.startsWith("code."))
    .sort();
  byId("type").replaceChildren(
    option("", "No type: guess"),
    ...group("This schema", own),
    ...group("The Code API", code),
  );
  fieldOf("type").value = chosen;
}

export function showMessages(count: number, chosen: number): void {
  const listed = Math.min(count, 1000);
  byId("message").hidden = count < 2;
  byId("message").replaceChildren(
    ...Array.from({ length: listed }, (_, index) => option(`${index}`, `Message ${index + 1} of ${count}`)),
  );
  fieldOf("message").value = `${chosen < count ? chosen : 0}`;
}
