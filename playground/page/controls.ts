// The boxes and menus that hold the state.
import { utf8Encoder } from "../../src/bytes/utf8.ts";
import { CODE_TYPES } from "../../src/envelope/code-types.ts";
import { INPUT_FORMATS } from "../../src/inspect/input/open.ts";
import { MAX_SHOWN_BYTES, type State } from "../engine/jobs.ts";
import { byId, counted, element } from "./dom.ts";
import { bindFiles } from "./files.ts";
import { EMPTY } from "./link.ts";
import { PRESETS } from "./presets.ts";

const MAX_TEXT = 4 * MAX_SHOWN_BYTES;
const PLACEHOLDERS = {
  input: "Paste or drop bytes: hex, base64, a dump, an array, escapes, gzip or gRPC frames. With a type, also JSON.",
  other: "Paste or drop a second message to see how it differs.",
};

/** No type has this name, so the engine picks one of the schema's. */
const ANY_OWN_TYPE = "*";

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

  bindFiles(
    (box, data) => put(box, data, { format: "" }),
    (proto) => change({ proto, type: ANY_OWN_TYPE, as: {} }),
  );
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
