// One message as a card: its text, and its bytes.

import { messageOf } from "../../../src/cli/core/error-message.ts";
import type { Codec } from "../../../src/codec/types.ts";
import { toJson } from "../../../src/formats/json/print.ts";
import { toText } from "../../../src/formats/text/print.ts";
import { decodeRaw } from "../../../src/inspect/notation/decode-raw.ts";
import { button, copyText, counted, element } from "../../shared/dom.ts";
import type { Catalog } from "./catalog.ts";
import { hexOf } from "./hex.ts";
import { openInPlayground } from "./open-in-playground.ts";

const HEX_BYTES = 40;
/** A larger message is decoded only on request, so that a stream of them cannot freeze the page. */
const MAX_AUTOMATIC_BYTES = 256 * 1024;
/** How much text is shown at first. */
const FIRST_LENGTH = 4000;
/** A request is shown shorter, so that it does not push its reply out of sight. */
const FIRST_REQUEST_LENGTH = 200;
/** How much more is shown with each click. */
const MORE_LENGTH = 200_000;
/** JSON that is no longer than this stays on one line. */
const LINE_LENGTH = 46;

interface CardContent {
  title: string;
  subtitle?: string;
  bytes: Uint8Array;
  type?: Codec;
  /** The text to show if there is no type. By default, the fields by number. */
  text?: string;
  warning?: string;
  isRequest?: boolean;
  emitDefaults?: boolean;
  actions?: HTMLElement[];
}

interface MessageText {
  text: string;
  warning?: string;
}

export async function cardOf(catalog: Catalog, content: CardContent): Promise<HTMLElement> {
  const { title, subtitle, bytes, type, isRequest, actions = [] } = content;
  const about = [counted(bytes.length, "byte"), subtitle].filter(Boolean).join(" · ");
  const action = (text: string, label: string, run: () => unknown): HTMLElement =>
    button(text, run, { class: "quiet", "aria-label": `${label} ${title}` });
  const head = element(
    "header",
    {},
    element("h3", {}, title),
    element("span", { class: "about" }, about),
    ...actions,
    action("Copy", "Copy", async () => copyText((await textOf(catalog, content)).text)),
    action("Bytes ↗", "Bytes of", () => openInPlayground(catalog, bytes, type?.name)),
  );
  const body = element("div", { class: "body" });
  const decode = async (): Promise<void> => {
    const { text, warning } = await textOf(catalog, content);
    const warnings = [content.warning, warning]
      .filter(Boolean)
      .map((line) => element("p", { class: "note warning" }, line));
    body.replaceChildren(...textView(text.trimEnd(), isRequest ? FIRST_REQUEST_LENGTH : FIRST_LENGTH), ...warnings);
  };
  if (bytes.length > MAX_AUTOMATIC_BYTES) body.append(button("Show this large message", decode));
  else await decode();
  const hex = bytes.length > 0 && element("p", { class: "hex" }, ...hexOf(bytes, HEX_BYTES));
  return element("article", { class: isRequest ? "card sent" : "card" }, head, body, hex);
}

/** Falls back from JSON to text format, and from there to field numbers, so that no reply is lost. */
async function textOf(
  catalog: Catalog,
  { bytes, type, text, isRequest, emitDefaults }: CardContent,
): Promise<MessageText> {
  if (!type) return text === undefined ? textByNumber(bytes) : { text };
  let value: ReturnType<Codec["decode"]>;
  try {
    value = type.decode(bytes, { allowPartial: true });
  } catch (error) {
    return { text: textByNumber(bytes).text, warning: `This is not a valid ${type.name}: ${messageOf(error)}` };
  }
  let warning: string | undefined;
  const onUnknownFields = (): void => {
    warning = "This message has fields that the schema lacks. JSON leaves them out, and Bytes shows them.";
  };
  try {
    const print = (indent: number): Promise<string> =>
      catalog.withTypes((options) => toJson(type, value, { ...options, indent, emitDefaults, onUnknownFields }));
    const indented = await print(2);
    const isShort = isRequest || indented.length < 2 * LINE_LENGTH;
    const line = isShort ? indented.replace(/(?<=,)\n */g, " ").replace(/\n */g, "") : undefined;
    return { text: line !== undefined && (isRequest || line.length <= LINE_LENGTH) ? line : indented, warning };
  } catch (error) {
    return { text: toText(type, value), warning: `This is in text format, because ${messageOf(error)}` };
  }
}

function textByNumber(bytes: Uint8Array): MessageText {
  try {
    return { text: decodeRaw(bytes) || "# an empty message" };
  } catch (error) {
    return { text: "", warning: `These bytes are not a valid message: ${messageOf(error)}` };
  }
}

function textView(text: string, firstLength: number): HTMLElement[] {
  const view = element("pre", {}, ...highlighted(text.slice(0, firstLength)));
  if (text.length <= firstLength) return [view];
  let shown = firstLength;
  const label = (): string => `Show more (${counted(text.length - shown, "character")} left)`;
  const more = button(label(), () => {
    // Only the start is colored, as a span for each token of a huge message would be slow.
    shown += MORE_LENGTH;
    view.replaceChildren(...highlighted(text.slice(0, FIRST_LENGTH)), text.slice(FIRST_LENGTH, shown));
    if (shown < text.length) more.textContent = label();
    else more.remove();
  });
  return [view, more];
}

/** Colors the strings that are values. It suits JSON, text format and the numbered notation alike. */
function highlighted(text: string): (string | HTMLElement)[] {
  const parts = text.split(/("(?:[^"\\\n]|\\.)*"?)/);
  return parts.map((part, index) => {
    if (index % 2 === 0) return part;
    return element("span", { class: parts[index + 1].startsWith(":") ? "json-key" : "json-string" }, part);
  });
}
