// The state in a URL's fragment. Links are stored data: a key keeps its meaning for good.
import { INPUT_FORMATS } from "../../src/inspect/input/open.ts";
import type { State } from "../engine/jobs.ts";

export const EMPTY: State = { input: "", format: "", message: 0, proto: "", type: "", as: {}, other: "" };

/** Undefined if an input is too large for a link. */
export function toFragment({ input, format, message, proto, type, as, other }: State): string | undefined {
  if (typeof input !== "string" || typeof other !== "string") return undefined;
  const readings = Object.entries(as)
    .map((pair) => pair.join(":"))
    .join(",");
  const pairs = Object.entries({
    v: "1",
    input,
    format,
    message: message ? `${message}` : "",
    proto,
    type,
    as: readings,
    other,
  });
  return `#${new URLSearchParams(pairs.filter(([, value]) => value !== ""))}`;
}

export function fromFragment(fragment: string): State | undefined {
  const keys = new URLSearchParams(fragment.slice(1));
  if (keys.get("v") !== "1") return undefined;
  const text = (key: string): string => keys.get(key) ?? "";
  return {
    input: text("input"),
    format: INPUT_FORMATS.find((format) => format === text("format")) ?? "",
    message: Number.parseInt(text("message"), 10) || 0,
    proto: text("proto"),
    type: text("type"),
    as: Object.fromEntries(
      text("as")
        .split(",")
        .filter(Boolean)
        .map((pair) => pair.split(":")),
    ),
    other: text("other"),
  };
}
