// Keeps the playground's state in a URL's fragment. Users store links, so a key's meaning must never change.
import { INPUT_FORMATS } from "../../src/inspect/input/open.ts";
import type { State } from "./playground-state.ts";

export const EMPTY: State = {
  input: "",
  format: "",
  message: 0,
  proto: "",
  files: {},
  protoset: "",
  type: "",
  as: {},
  other: "",
  step: "",
};

/** The start of a key that holds a named `.proto` file, such as "file.shop/order.proto". */
const FILE_KEY = "file.";

/** Chromium opens no address of more than 2 MiB. */
const MAX_LENGTH = 2_000_000;

/** Returns undefined if the state is too large for a link. */
export function toFragment(state: State): string | undefined {
  const { input, format, message, proto, files, protoset, type, as, other, step } = state;
  if (typeof input !== "string" || typeof other !== "string") return undefined;
  const readings = Object.entries(as)
    .map((pair) => pair.join(":"))
    .join(",");
  const pairs = Object.entries({
    v: "1",
    step,
    input,
    format,
    message: message ? `${message}` : "",
    proto,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [FILE_KEY + name, text])),
    protoset,
    type,
    as: readings,
    other,
  });
  const fragment = `#${new URLSearchParams(pairs.filter(([key, value]) => value !== "" || key.startsWith(FILE_KEY)))}`;
  return fragment.length > MAX_LENGTH ? undefined : fragment;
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
    files: Object.fromEntries(
      [...keys].filter(([key]) => key.startsWith(FILE_KEY)).map(([key, file]) => [key.slice(FILE_KEY.length), file]),
    ),
    protoset: text("protoset"),
    type: text("type"),
    as: Object.fromEntries(
      text("as")
        .split(",")
        .filter(Boolean)
        .map((pair) => pair.split(":")),
    ),
    other: text("other"),
    step: text("step"),
  };
}
