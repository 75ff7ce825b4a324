import { forEachField } from "../../../src/wire/scan.ts";
import { element } from "../../shared/dom.ts";
import { hueOf } from "../../shared/hues.ts";
import { spacedHex } from "../../shared/spaced-hex.ts";

/** The first bytes in hex, with a color for each field. */
export function hexOf(bytes: Uint8Array, limit: number): HTMLElement[] {
  const shown = Math.min(bytes.length, limit);
  const spans: HTMLElement[] = [];
  const add = (start: number, end: number, title: string): void => {
    const hex = spacedHex(bytes.subarray(start, Math.min(end, shown)));
    spans.push(element("span", { "--hue": hueOf(spans.length), title }, hex));
  };
  const stop = forEachField(bytes, 0, bytes.length, ({ number, start, end }) => {
    if (start >= shown) return false;
    add(start, end, `field ${number}`);
    return true;
  });
  if (stop < shown) add(stop, shown, "not a valid field");
  return shown < bytes.length ? [...spans, element("i", {}, "…")] : spans;
}
