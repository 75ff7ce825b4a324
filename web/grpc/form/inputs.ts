// The controls for single values: numbers, text, enums, bytes, times and free JSON.

import { fromBase64, toBase64 } from "../../../src/bytes/base64.ts";
import { fromHex, toHex } from "../../../src/bytes/hex.ts";
import { decodeUtf8, encodeUtf8 } from "../../../src/bytes/utf8.ts";
import { enumNameOf, isCodec, isEnumeration } from "../../../src/codec/reflect.ts";
import type { Enumeration } from "../../../src/codec/types.ts";
import { isNullValue } from "../../../src/formats/json/parse-scalar.ts";
import { wellKnownOf } from "../../../src/formats/well-known.ts";
import { type Json, JsonNumber } from "../../../src/syntax/json.ts";
import type { ScalarType } from "../../../src/wire/scalar-types.ts";
import { button, element } from "../../shared/dom.ts";
import { problemLine } from "../page/widgets.ts";
import {
  fromInput,
  initialValue,
  now,
  parseJson,
  printJson,
  problemOf,
  type Slot,
  toInput,
  unwrapped,
  type ValueType,
} from "./model.ts";

/** A value to edit. */
export interface Place {
  slot: Slot;
  /** The path from the request, such as "items[0].id". It is the control's name for a screen reader. */
  path: string;
  /**
   * What an empty control means. "default": the field has no presence, and is left out. "unset": the field has
   * presence. "item": the value is always there, as in a list.
   */
  empty: "default" | "unset" | "item";
  /** Called when a control holds something that cannot be put into the JSON. */
  onUnsaved(): void;
}

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const STRING_FORMS: Record<string, string> = {
  Timestamp: "2025-01-31T12:00:00Z",
  Duration: "1.5s",
  FieldMask: "user.displayName,photo",
};
const ENCODINGS: Record<string, { read(text: string): Uint8Array; write(bytes: Uint8Array): string | undefined }> = {
  base64: { read: fromBase64, write: toBase64 },
  hex: { read: fromHex, write: toHex },
  text: { read: (text) => encodeUtf8(text), write: decodeUtf8 },
};

/** The control for any type other than a plain message or an Any. A value of the wrong shape is shown as JSON. */
export function inputFor(wrapped: ValueType, place: Place): HTMLElement {
  const type = unwrapped(wrapped);
  const value = place.slot.get();
  if (type === "bool") return typeof (value ?? false) === "boolean" ? boolInput(place) : jsonInput(type, place);
  if (isEnumeration(type) && value === null && isNullValue(type)) return enumInput(type, place);
  if (toInput(value) === undefined) return jsonInput(type, place);
  if (isEnumeration(type)) return enumInput(type, place);
  if (type === "bytes") return bytesInput(place);
  if (!isCodec(type)) return scalarInput(type, place);
  const kind = wellKnownOf(type) as string;
  if (!Object.hasOwn(STRING_FORMS, kind)) return jsonInput(type, place);
  const input = textBox(place, "input", STRING_FORMS[kind]);
  const read = (): Json | undefined =>
    input.value === "" && kind !== "FieldMask" ? emptyValue(place) : input.value.trim();
  return bind(type, place, input, read, ...(kind === "Timestamp" ? timeButtons(input, place.path) : []));
}

/** Free JSON, for a Struct, a Value or a ListValue. */
export function jsonInput(type: ValueType, place: Place): HTMLElement {
  const value = place.slot.get();
  const input = textBox(place, "textarea", "JSON");
  input.value = value === undefined ? "" : printJson(value);
  return bind(type, place, input, () => {
    if (input.value.trim()) return parseJson(input.value);
    if (place.empty === "item") throw new Error("expected a JSON value");
    return undefined;
  });
}

function scalarInput(type: ScalarType, place: Place): HTMLElement {
  // Only a textarea keeps line breaks.
  const input = type === "string" ? textBox(place, "textarea", "") : textBox(place, "input", "0");
  return bind(type, place, input, () => {
    if (input.value !== "") return fromInput(type, input.value);
    // An empty string is a value of its own, and only the checkbox unsets it.
    if (type === "string") return place.empty === "default" ? undefined : "";
    return place.empty === "item" ? initialValue(type) : undefined;
  });
}

function bytesInput(place: Place): HTMLElement {
  const input = textBox(place, "textarea", "");
  const names = Object.keys(ENCODINGS);
  const encoding = element(
    "select",
    { "aria-label": `Encoding of ${place.path}`, class: "encoding" },
    ...names.map((name) => new Option(name)),
  );
  let shown = encoding.value;
  encoding.addEventListener("change", () => {
    try {
      const text = ENCODINGS[encoding.value].write(ENCODINGS[shown].read(input.value));
      // Bytes that are not UTF-8, or have a CR that a textarea would drop, keep their current encoding.
      if (text === undefined || text.includes("\r")) encoding.value = shown;
      else input.value = text;
    } catch {
      // What was typed is wrong in the old encoding, so it was probably meant in the new one.
    }
    shown = encoding.value;
    if (input.value !== "") input.dispatchEvent(new Event("input"));
  });
  const read = (): Json | undefined =>
    input.value === "" && place.empty === "default" ? undefined : toBase64(ENCODINGS[shown].read(input.value));
  return bind("bytes", place, input, read, encoding);
}

function boolInput(place: Place): HTMLElement {
  const choices = new Map<string, Json>([
    ["false", false],
    ["true", true],
  ]);
  return choiceInput("bool", place, choices, `${place.slot.get()}`);
}

function enumInput(type: Enumeration, place: Place): HTMLElement {
  const choices = new Map<string, Json>(
    Object.keys(type.values).map((name) => [name, isNullValue(type) ? null : name]),
  );
  const value = place.slot.get();
  const text = value === null ? "NULL_VALUE" : (toInput(value) as string);
  const name = (value instanceof JsonNumber && enumNameOf(type, Number(text))) || text;
  // An open enum takes numbers that have no name.
  if (value !== undefined && !choices.has(name)) choices.set(name, value);
  return choiceInput(type, place, choices, name);
}

function choiceInput(type: ValueType, place: Place, choices: Map<string, Json>, chosen: string): HTMLElement {
  const select = element(
    "select",
    { "aria-label": place.path },
    ...[...choices.keys()].map((name) => new Option(name, name)),
  );
  if (place.empty === "unset") select.prepend(new Option("not set", ""));
  select.selectedIndex = 0;
  if (place.slot.get() !== undefined) select.value = chosen;
  const read = (): Json | undefined =>
    place.empty === "default" && select.selectedIndex === 0 ? undefined : choices.get(select.value);
  return bind(type, place, select, read);
}

function timeButtons(input: Control, path: string): HTMLElement[] {
  const put = (text: string): void => {
    input.value = text;
    input.dispatchEvent(new Event("input"));
  };
  const picker = element("input", { type: "datetime-local", class: "picker", tabindex: -1, "aria-hidden": true });
  picker.addEventListener("input", () => picker.value && put(`${picker.value}:00Z`));
  const pick = (): void => {
    picker.value = (new Date(input.value).toJSON() ?? now()).slice(0, 16);
    picker.showPicker();
  };
  return [
    button("", pick, {
      class: "icon calendar",
      "aria-label": `Pick ${path} from a calendar, in UTC`,
      title: "Pick a time, in UTC",
    }),
    picker,
  ];
}

function textBox(
  { slot, path, empty }: Place,
  tag: "input" | "textarea",
  hint: string,
): HTMLInputElement | HTMLTextAreaElement {
  const input = element(tag, { "aria-label": path, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  if (input instanceof HTMLTextAreaElement) input.rows = 1;
  input.value = toInput(slot.get()) ?? "";
  const showHint = (): void => {
    input.placeholder = empty === "unset" && slot.get() === undefined ? "not set" : hint;
  };
  showHint();
  // A later listener updates the slot, so the hint waits for that.
  input.addEventListener("input", () => setTimeout(showHint));
  return input;
}

/** In a list, an empty box gives "", so that the item is reported as invalid instead of being removed. */
function emptyValue({ empty }: Place): Json | undefined {
  return empty === "item" ? "" : undefined;
}

/** Puts each edit into the slot, and shows what is wrong under the control. `read` may throw. */
function bind(
  type: ValueType,
  place: Place,
  control: Control,
  read: () => Json | undefined,
  ...extras: HTMLElement[]
): HTMLElement {
  const { line, show } = problemLine(control);
  show(problemOf(type, place.slot.get()));
  control.addEventListener("input", () => {
    let value: Json | undefined;
    try {
      value = read();
    } catch (error) {
      show((error as Error).message, place.path);
      return place.onUnsaved();
    }
    show(problemOf(type, value));
    place.slot.set(value);
  });
  return element("div", { class: "control" }, element("div", { class: "boxes" }, control, ...extras), line);
}
