// What the grid, the tree and the inspector all show.

import { readAs } from "../../../src/inspect/explain/read-value.ts";
import { SendMessageRequest } from "../../../src/messages/messaging.ts";
import { printable } from "../../../src/support/printable.ts";
import { NO_FIELD } from "../worker/lone-varint.ts";
import { type Row, rowAt } from "../worker/rows.ts";

const PREVIEW_LENGTH = 48;

export class Model {
  bytes: Uint8Array = new Uint8Array(0);
  rows: Row[] = [];
  /** The name of the message's type, or "". */
  type = "";
  isBroken = false;
  /** The selected byte. The selected field is the innermost field that holds this byte. */
  cursor = 0;
  /** The row under the pointer, or -1. */
  hovered = -1;
  signatureHolds: boolean | undefined;

  /** `changed` gets the view in which the user moved the cursor, or nothing if only the hovered row changed. */
  constructor(private readonly changed: (by?: "grid" | "tree") => void) {}

  get selected(): number {
    return rowAt(this.rows, this.cursor);
  }

  /** The field under the pointer, or else the selected field. */
  get highlighted(): Row | undefined {
    return this.rows[this.hovered] ?? this.rows[this.selected];
  }

  get isLoneVarint(): boolean {
    return this.rows[0]?.number === NO_FIELD;
  }

  /** The field whose value a signature covers. */
  get signed(): Row | undefined {
    if (!this.type.startsWith("code.")) return undefined;
    return this.rows
      .slice(0, 100)
      .find(({ number, parent }) => number === 1 && (this.rows[parent]?.type ?? this.type) === SendMessageRequest.name);
  }

  /** Sets new bytes and clears the rows, which arrive later. The cursor is kept unless `isNewInput` is set. */
  reset(bytes: Uint8Array, isNewInput: boolean): void {
    this.bytes = bytes;
    this.rows = [];
    this.hovered = -1;
    this.isBroken = false;
    this.signatureHolds = undefined;
    if (isNewInput || this.cursor >= bytes.length) this.cursor = 0;
  }

  select(offset: number, by: "grid" | "tree"): void {
    this.cursor = Math.max(0, Math.min(offset, this.bytes.length - 1));
    this.hovered = -1;
    this.changed(by);
  }

  hover(index: number): void {
    if (index === this.hovered) return;
    this.hovered = index;
    this.changed();
  }

  /** The start of a field's value as `type`, or undefined if its bytes are not valid for that type. */
  preview(row: Row, type = row.as): string | undefined {
    if (type === "message") return undefined;
    try {
      const value = readAs(this.bytes, row, type, PREVIEW_LENGTH);
      const more =
        row.valueEnd - row.valueStart > PREVIEW_LENGTH && (value as string).length >= PREVIEW_LENGTH ? "…" : "";
      if (type === "string") return printable(JSON.stringify(value)) + more;
      return (Array.isArray(value) ? `[${value.join(", ")}]` : `${value}`) + more;
    } catch {
      return undefined;
    }
  }
}

export function partAt({ tagEnd, valueStart, valueEnd }: Row, offset: number): "tag" | "length" | "value" {
  if (offset < tagEnd || offset >= valueEnd) return "tag";
  return offset < valueStart ? "length" : "value";
}
