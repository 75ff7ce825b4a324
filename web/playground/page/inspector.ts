// The selected field: its bits, the other types that it can be read as, and its value to edit.

import { decodeUtf8 } from "../../../src/bytes/utf8.ts";
import { edit } from "../../../src/inspect/edit/edit.ts";
import { isNumeric, readAs, typeLabel } from "../../../src/inspect/explain/read-value.ts";
import { SCALAR_TYPES, type ScalarType, wireTypeOfKind } from "../../../src/wire/scalar-types.ts";
import { isMessage } from "../../../src/wire/scan.ts";
import { LEN } from "../../../src/wire/tag.ts";
import { byId, counted, element, setNote } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import { MAX_SHOWN_BYTES } from "../worker/limits.ts";
import { chainOf, type Row } from "../worker/rows.ts";
import { stepsOf } from "./bit-by-bit.ts";
import type { Model } from "./model.ts";

const PAYLOAD_READINGS: Row["as"][] = ["message", "string", "bytes", "int64", "sint64", "fixed32", "float", "double"];

interface Actions {
  readAs(path: string, type: string): void;
  /** `reading` pins the type of a guessed field, because the guess could change while the user types. */
  setValue(bytes: Uint8Array, reading: Record<string, string>): void;
}

export class Inspector {
  private readonly value = byId<HTMLTextAreaElement>("value");
  private readonly readings = byId("readings");

  constructor(
    private readonly model: Model,
    private readonly actions: Actions,
  ) {
    this.value.addEventListener("input", () => this.applyValue());
    this.readings.addEventListener("change", ({ target }) =>
      actions.readAs(this.path, (target as HTMLInputElement).value),
    );
  }

  /** While `isTyping` is true, the text in the value's box is not replaced. */
  draw(isTyping: boolean): void {
    const { model } = this;
    const row = model.rows[model.selected];
    byId("inspector").style.setProperty("--hue", `${hueOf(model.selected)}`);
    byId("field-title").textContent = this.titleOf(row);
    byId("field-place").textContent = row ? `${counted(row.end - row.start, "byte")} at offset ${row.start}` : "";
    byId("no-selection").hidden = row !== undefined;
    byId("steps").replaceChildren(...(row ? stepsOf(model, row) : []));
    this.drawReadings(row);
    if (isTyping) return;
    const text = row && this.editableText(row);
    byId("editor").hidden = text === undefined;
    this.value.value = text ?? "";
    setNote("value-note", row?.note ?? "");
  }

  private titleOf(row: Row | undefined): string {
    if (!row) return "Bit by bit";
    if (this.model.isLoneVarint) return "One varint, bit by bit";
    return `Field ${this.path}${row.name ? ` (${row.name})` : ""}, bit by bit`;
  }

  private get path(): string {
    return chainOf(this.model.rows, this.model.selected)
      .map(({ number }) => number)
      .join(".");
  }

  private drawReadings(row: Row | undefined): void {
    const hadFocus = this.readings.contains(document.activeElement);
    const choices = row ? this.readingsOf(row).map((type) => this.drawChoice(row, type)) : [];
    byId("read-as").hidden = choices.length < 2;
    this.readings.replaceChildren(...choices);
    if (hadFocus) this.readings.querySelector<HTMLElement>(":checked")?.focus();
  }

  private drawChoice(row: Row, type: Row["as"]): HTMLElement {
    const radio = element("input", { type: "radio", name: "reading", value: type });
    radio.checked = type === row.as;
    const label = typeLabel(type, type !== "message" && isNumeric(type), row);
    return element("label", {}, radio, label, element("span", {}, this.model.preview(row, type)));
  }

  /** The types that the field's bytes are valid for. */
  private readingsOf(row: Row): Row["as"][] {
    if (row.wireType !== LEN) return SCALAR_TYPES.filter((_, kind) => wireTypeOfKind(kind) === row.wireType);
    const payload = this.model.bytes.subarray(row.valueStart, row.valueEnd);
    const fits = (type: Row["as"]): boolean => {
      if (type === "message") return isMessage(payload);
      if (type === "string") return decodeUtf8(payload) !== undefined;
      if (type.endsWith("int64")) return (payload.at(-1) ?? 0) < 0x80 && this.model.preview(row, type) !== undefined;
      return type === "bytes" || payload.length % (type === "double" ? 8 : 4) === 0;
    };
    return [...new Set([...PAYLOAD_READINGS.filter(fits), row.as])];
  }

  private editableText(row: Row): string | undefined {
    const { bytes, isBroken } = this.model;
    const isTooLarge = row.end - row.start > MAX_SHOWN_BYTES;
    if (row.as === "message" || isBroken || isTooLarge || this.model.preview(row) === undefined) return undefined;
    const text = [readAs(bytes, row, row.as)].flat().join(", ");
    // A text box would change these characters. Such a value can still be edited when it is read as bytes.
    return /[\r\ufffd]/.test(text) ? undefined : text;
  }

  private applyValue(): void {
    const { model } = this;
    const chain = chainOf(model.rows, model.selected);
    const row = chain[chain.length - 1];
    const text = this.value.value;
    const isRun = row.wireType === LEN && isNumeric(row.as as ScalarType);
    try {
      const path = chain.map(({ number, occurrence }) => `${number}[${occurrence}]`).join(".");
      const set = isRun ? text.split(/[\s,]+/).filter(Boolean) : text;
      const change = { set, type: row.as === "bytes" ? "hex" : row.as } as const;
      // `edit` works on fields, so a lone varint borrows the tag of field 1.
      const bytes = model.isLoneVarint
        ? edit(Uint8Array.of(0x08, ...model.bytes), "1", change).subarray(1)
        : edit(model.bytes, path, change);
      setNote("value-note", "");
      this.actions.setValue(bytes, row.name ? {} : { [this.path]: row.as });
    } catch (error) {
      setNote("value-note", "", (error as Error).message);
    }
  }
}
