import { Writer } from "barewire";

/** The content inside `levels` of field 2, where `kind` is "message" or "group". */
export function nest(levels, kind, content) {
  let nested = content;
  for (let level = 0; level < levels; level++) nested = new Writer()[kind](2, nested).finish();
  return nested;
}
