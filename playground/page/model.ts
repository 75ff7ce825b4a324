// What the grid, the tree and the inspector all show.

import { readAs } from "../../src/inspect/explain/values.ts";
import { SendMessageRequest } from "../../src/messages/messaging.ts";
import { printable } from "../../src/support/printable.ts";
import { type Row, rowAt } from "../engine/rows.ts";

/** Red is left for errors. */
const HUES = [255, 150, 65, 310, 200, 105];
const PREVIEW = 48;

export class Model {
  bytes: Uint8Array = new Uint8Array(0);
  rows: Row[] = [];
  /** The name of the message's type, or "". */
  type = "";
  isBroken = false;
  /** The selected byte. The selected field is the innermost that holds it. */
  cursor = 0;
  /** The row under the pointer, or -1. */
  hovered = -1;
  signatureHolds: boolean | undefined;

  /** `changed` is called with the view that moved the cursor, which needs no scrolling. */
  constructor(private readonly changed: (by?: "grid" | "tree") => void) {}

  get selected(): number {
    return rowAt(this.rows, this.cursor);
  }

  get lit(): Row | undefined {
    return this.rows[this.hovered] ?? this.rows[this.selected];
  }

  /** The field whose value a signature covers. */
  get signed(): Row | undefined {
    if (!this.type.startsWith("code.")) return undefined;
    return this.rows
      .slice(0, 100)
      .find(({ number, parent }) => number === 1 && (this.rows[parent]?.type ?? this.type) === SendMessageRequest.name);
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

  /** The start of a field's value as `type`, or undefined if its bytes are not that. */
  preview(row: Row, type = row.as): string | undefined {
    if (type === "message") return undefined;
    try {
      const value = readAs(this.bytes, row, type, PREVIEW);
      const more = row.valueEnd - row.valueStart > PREVIEW && (value as string).length >= PREVIEW ? "…" : "";
      return (
        (type === "string"
          ? printable(JSON.stringify(value))
          : Array.isArray(value)
            ? `[${value.join(", ")}]`
            : `${value}`) + more
      );
    } catch {
      return undefined;
    }
  }
}

export function hueOf(index: number): number {
  return HUES[Math.max(index, 0) % HUES.length];
}

export function partAt({ tagEnd, valueStart, valueEnd }: Row, offset: number): "tag" | "length" | "value" {
  return offset < tagEnd || offset >= valueEnd ? "tag" : offset < valueStart ? "length" : "value";
}
