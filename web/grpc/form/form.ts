// The form for a message: a row for each field. A nested message is drawn only once it is set, so types may recurse.

import { isCodec } from "../../../src/codec/reflect.ts";
import type { Codec, FieldInfo } from "../../../src/codec/types.ts";
import { jsonNameOf, lastPart } from "../../../src/formats/names.ts";
import { wellKnownOf } from "../../../src/formats/well-known.ts";
import { suggest } from "../../../src/support/nearest.ts";
import type { Json } from "../../../src/syntax/json.ts";
import { button, element } from "../../shared/dom.ts";
import type { Catalog } from "../page/catalog.ts";
import { problemLine, redrawable } from "../page/widgets.ts";
import { collectionRow } from "./collection.ts";
import { inputFor, jsonInput, type Place } from "./inputs.ts";
import {
  absentIfEmpty,
  fieldNamed,
  fieldSlot,
  initialValue,
  keyOf,
  keySlot,
  objectIn,
  type Slot,
  toInput,
  typeLabelOf,
  type ValueType,
} from "./model.ts";
import { labelOf, MAX_ITEMS, misfit, row } from "./parts.ts";

/** After this many rows in one go, each further message is drawn only on request. This keeps a large paste quick. */
const MAX_ROWS = 500;
const TYPE_URL = "type.googleapis.com/";

export class Form {
  private rowCount = 0;

  /** `onUnsaved` is called when a control holds something that cannot be put into the JSON. */
  constructor(
    private readonly catalog: Catalog,
    readonly onUnsaved: () => void,
  ) {}

  draw(type: Codec, slot: Slot): HTMLElement {
    return this.value(type, slot, wellKnownOf(type) ? "request" : "", "item");
  }

  private value(type: ValueType, slot: Slot, path: string, empty: Place["empty"]): HTMLElement {
    const place = { slot, path, empty, onUnsaved: this.onUnsaved };
    if (!hasRows(type)) return inputFor(type, place);
    if (!(slot.get() instanceof Map)) return jsonInput(type, { ...place, path: path || "request" });
    if (wellKnownOf(type) === "Any") return this.any(slot, path);
    const group = element("div", { class: "rows" });
    const draw = (): void => group.replaceChildren(...this.rows(type, slot, path));
    const reveal = (): void => {
      draw();
      group.querySelector<HTMLElement>("input, textarea, select, button")?.focus();
    };
    if (this.rowCount < MAX_ROWS) draw();
    else group.append(button("Show fields", reveal, { class: "quiet", "aria-label": `Show fields of ${path}` }));
    return group;
  }

  private rows(type: Codec, slot: Slot, path: string, otherKey?: string): HTMLElement[] {
    const pathOf = (name: string): string => (path ? `${path}.${name}` : name);
    if (this.rowCount === 0) {
      queueMicrotask(() => {
        this.rowCount = 0;
      });
    }
    this.rowCount += type.fields.length;
    const unknownKeys = [...objectIn(slot).keys()].filter((key) => key !== otherKey && !fieldNamed(type, key));
    const rows = unknownKeys.slice(0, MAX_ITEMS).map((key) => {
      const hint = suggest(key, type.fields.map(jsonNameOf));
      return misfit(`${type.name} has no field "${key}"${hint}`, keySlot(slot, key), pathOf(key));
    });
    const oneofs = new Set<string>();
    for (const field of type.fields) {
      const { oneof } = field;
      if (oneof === undefined) rows.push(this.field(type, field, slot, pathOf(keyOf(type, field))));
      else if (!oneofs.has(oneof)) rows.push(this.oneof(type, oneof, slot, pathOf));
      if (oneof !== undefined) oneofs.add(oneof);
    }
    return rows.length > 0 ? rows : [element("p", { class: "note" }, "This message has no fields.")];
  }

  private field(parent: Codec, field: FieldInfo, message: Slot, path: string): HTMLElement {
    const slot = fieldSlot(message, parent, field);
    const label = labelOf(keyOf(parent, field), typeLabelOf(field), field.number);
    if (field.label === "repeated" || field.label === "map") {
      return collectionRow(this, field, absentIfEmpty(slot), label, path);
    }
    if (field.label === "implicit" && !isCodec(field.type)) {
      return row(label, this.value(field.type, slot, path, "default"));
    }

    const isSet = element("input", { type: "checkbox", "aria-label": `Set ${path}` });
    const { line, show } = problemLine(isSet);
    const showPresence = (): void => {
      isSet.checked = slot.get() !== undefined;
      show(field.label === "required" && !isSet.checked ? "this field is required" : undefined);
    };
    const watched: Slot = {
      get: slot.get,
      set(value) {
        slot.set(value);
        showPresence();
      },
    };
    const content = redrawable(() =>
      hasRows(field.type) && slot.get() === undefined ? [] : [this.nested(field.type, watched, path, "unset")],
    );
    isSet.addEventListener("change", () => {
      watched.set(isSet.checked ? initialValue(field.type) : undefined);
      content.redraw();
    });
    showPresence();
    return row(element("label", { class: "label" }, isSet, ...label.childNodes), content.node, line);
  }

  /** A schema from reflection may lack a type. That throws when the type is first used, so the error is shown here. */
  nested(type: ValueType, slot: Slot, path: string, empty: Place["empty"]): HTMLElement {
    try {
      return this.value(type, slot, path, empty);
    } catch (error) {
      return element("p", { class: "note wrong" }, (error as Error).message);
    }
  }

  private oneof(parent: Codec, name: string, message: Slot, pathOf: (name: string) => string): HTMLElement {
    const members = parent.fields.filter(({ oneof }) => oneof === name);
    const slots = members.map((field) => fieldSlot(message, parent, field));
    const options = members.map(
      (field) => new Option(`${keyOf(parent, field)} (${typeLabelOf(field)})`, keyOf(parent, field)),
    );
    const select = element("select", { "aria-label": pathOf(name) }, new Option("not set", ""), ...options);
    const { line, show } = problemLine(select);
    const isPresent = (slot: Slot): boolean => slot.get() !== undefined;
    select.selectedIndex = slots.findIndex(isPresent) + 1;
    if (slots.filter(isPresent).length > 1) show("the JSON sets more than one member of this oneof");
    const content = redrawable(() => {
      const index = select.selectedIndex - 1;
      if (index < 0) return [];
      const field = members[index];
      const key = keyOf(parent, field);
      const value = this.nested(field.type, slots[index], pathOf(key), "item");
      if (hasRows(field.type)) return [value];
      return [element("div", { class: "rows" }, row(labelOf(key, typeLabelOf(field), field.number), value))];
    });
    select.addEventListener("change", () => {
      const index = select.selectedIndex - 1;
      for (const slot of slots.filter(isPresent)) slot.set(undefined);
      if (index >= 0) slots[index].set(initialValue(members[index].type));
      show(undefined);
      content.redraw();
    });
    return row(
      labelOf(name, "oneof"),
      element("div", { class: "control" }, element("div", { class: "boxes" }, select), line),
      content.node,
    );
  }

  /** In JSON, an Any has the fields of its content beside "@type", or a well-known type under "value". */
  private any(slot: Slot, path: string): HTMLElement {
    const url = (): string => toInput(objectIn(slot).get("@type")) ?? "";
    const name = (): string => url().slice(url().lastIndexOf("/") + 1);
    const input = element("input", {
      "aria-label": `Type of ${path}`,
      list: "type-names",
      placeholder: "pkg.Message",
      spellcheck: false,
      value: name(),
    });
    const { line, show } = problemLine(input);
    const content = redrawable(() => {
      const type = this.catalog.findMessage(name());
      show(type || !url() ? undefined : "the schema has no message with this full name");
      if (!type) return [];
      if (!wellKnownOf(type)) return this.rows(type, slot, path, "@type");
      return [
        row(labelOf("value", lastPart(type.name)), this.value(type, keySlot(slot, "value"), `${path}.value`, "item")),
      ];
    });
    const choose = (): void => {
      const chosen = input.value.trim();
      const type = this.catalog.findMessage(chosen.slice(chosen.lastIndexOf("/") + 1));
      const object = new Map<string, Json>(
        chosen ? [["@type", chosen.includes("/") ? chosen : TYPE_URL + chosen]] : [],
      );
      if (type && wellKnownOf(type)) object.set("value", initialValue(type));
      slot.set(object);
      content.redraw();
    };
    input.addEventListener("input", choose);
    input.addEventListener("change", async () => {
      if (url() && !this.catalog.findMessage(name()) && (await this.catalog.fetchMessage(name()))) choose();
    });
    const control = element("div", { class: "control" }, element("div", { class: "boxes" }, input), line);
    return element("div", { class: "rows" }, row(labelOf("@type", "message name"), control), content.node);
  }
}

/** Whether a value of the type is a group of rows, and not one control. */
function hasRows(type: ValueType): type is Codec {
  return isCodec(type) && (wellKnownOf(type) ?? "Any") === "Any";
}
