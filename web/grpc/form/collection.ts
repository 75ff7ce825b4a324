// The rows of a repeated field or a map.

import type { FieldInfo, MapKeyType } from "../../../src/codec/types.ts";
import { readMapKey } from "../../../src/formats/json/parse-scalar.ts";
import type { Json } from "../../../src/syntax/json.ts";
import { button, counted, element } from "../../shared/dom.ts";
import { problemLine, redrawable } from "../page/widgets.ts";
import { freeKey, initialValue, itemSlot, keySlot, objectIn, type Slot, type ValueType } from "./model.ts";
import { MAX_ITEMS, misfit, removeButton, row } from "./parts.ts";

/** What a collection needs of the form that it is in. */
interface ParentForm {
  nested(type: ValueType, slot: Slot, path: string, empty: "item"): HTMLElement;
  onUnsaved(): void;
}

export function collectionRow(
  form: ParentForm,
  { type, keyType }: FieldInfo,
  slot: Slot,
  label: HTMLElement,
  path: string,
): HTMLElement {
  const fits = (value: Json | undefined): boolean =>
    value === undefined || (keyType ? value instanceof Map : Array.isArray(value));
  const keys = (): (string | number)[] => [...((slot.get() as Json[] | undefined)?.keys() ?? [])];
  const add = button("Add", addItem, { class: "add", "aria-label": `Add to ${path}` });
  const afterRemoval = (): void => {
    items.redraw();
    add.focus();
  };
  const items = redrawable(() => {
    if (!fits(slot.get())) return [misfit(`expected ${keyType ? "an object" : "a list"}`, slot, path)];
    const all = keys();
    add.disabled = all.length >= MAX_ITEMS || (keyType === "bool" && all.length > 1);
    const shown = all
      .slice(0, MAX_ITEMS)
      .map((key) =>
        keyType
          ? mapEntry(form, keyType, type, slot, key as string, path, afterRemoval)
          : listItem(form, type, slot, key as number, path, afterRemoval),
      );
    if (all.length > MAX_ITEMS) {
      shown.push(element("p", { class: "note" }, `The JSON has ${counted(all.length - MAX_ITEMS, "more item")}.`));
    }
    return shown.length > 0 ? [element("div", { class: "rows" }, ...shown)] : [];
  });
  function addItem(): void {
    if (!fits(slot.get())) slot.set(undefined);
    const place = keyType ? keySlot(slot, freeKey(keyType, objectIn(slot)) as string) : itemSlot(slot, keys().length);
    place.set(initialValue(type));
    items.redraw();
    const first = items.node
      .querySelector(":scope > .rows > .item:last-child")
      ?.querySelector<HTMLInputElement>("input, textarea, select, .add");
    first?.focus();
    first?.select?.();
  }
  return row(label, element("div", { class: "control" }, add), items.node);
}

function listItem(
  form: ParentForm,
  type: ValueType,
  list: Slot,
  index: number,
  listPath: string,
  onRemoved: () => void,
): HTMLElement {
  const slot = itemSlot(list, index);
  const path = `${listPath}[${index}]`;
  const head = element("span", { class: "index" }, `[${index}]`);
  return itemRow(head, form.nested(type, slot, path, "item"), removeButton(slot, path, onRemoved));
}

function mapEntry(
  form: ParentForm,
  keyType: MapKeyType,
  type: ValueType,
  map: Slot,
  firstKey: string,
  mapPath: string,
  onRemoved: () => void,
): HTMLElement {
  let key = firstKey;
  const slot: Slot = { get: () => keySlot(map, key).get(), set: (value) => keySlot(map, key).set(value) };
  const path = `${mapPath}[${[...objectIn(map).keys()].indexOf(key)}]`;
  const input = element("input", {
    "aria-label": `Key of ${path}`,
    placeholder: "key",
    spellcheck: false,
    value: key,
  });
  const { line, show } = problemLine(input);
  show(keyProblem(keyType, key));
  input.addEventListener("input", () => {
    const object = objectIn(map);
    if (input.value !== key && object.has(input.value)) {
      show("another entry has this key", path);
      return form.onUnsaved();
    }
    const renamed = new Map([...object].map(([name, value]) => [name === key ? input.value : name, value]));
    key = input.value;
    show(keyProblem(keyType, key));
    map.set(renamed);
  });
  const head = element("div", { class: "control key" }, element("div", { class: "boxes" }, input), line);
  return itemRow(head, form.nested(type, slot, path, "item"), removeButton(slot, path, onRemoved));
}

function keyProblem(keyType: MapKeyType, key: string): string | undefined {
  try {
    readMapKey(keyType, key);
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/, found a string$/, "");
  }
}

function itemRow(head: HTMLElement, value: HTMLElement, remove: HTMLElement): HTMLElement {
  const parts = value.classList.contains("rows") ? [head, remove, value] : [head, value, remove];
  return element("div", { class: "item" }, ...parts);
}
