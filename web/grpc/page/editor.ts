// The request being written: the form, the JSON beside it, and the bytes that they make.

import { messageOf } from "../../../src/cli/core/error-message.ts";
import type { Codec } from "../../../src/codec/types.ts";
import type { FormatOptions } from "../../../src/formats/conversion.ts";
import { fromPastedJson } from "../../../src/formats/json/parse.ts";
import { encodeRaw } from "../../../src/inspect/notation/encode-raw.ts";
import type { Json } from "../../../src/syntax/json.ts";
import { byId, counted, element, setNote } from "../../shared/dom.ts";
import { Form } from "../form/form.ts";
import { initialValue, parseJson, printJson, type Slot } from "../form/model.ts";
import type { EncodedRequest } from "./call.ts";
import { Catalog } from "./catalog.ts";
import { hexOf } from "./hex.ts";
import { openInPlayground } from "./open-in-playground.ts";

const HEX_BYTES = 48;
const NUMBERED_HINT = "Write fields as protoc --decode_raw prints them. A nested message looks like 3 { 1: 7 }.";
/** How long typing must pause before the server is asked for the type of an Any. */
const FETCH_DELAY_MS = 400;

/** Without a type, the text is in the numbered notation. */
export async function encodeRequest(catalog: Catalog, type: Codec | undefined, text: string): Promise<EncodedRequest> {
  return { text, bytes: await catalog.withTypes((options) => encode(type, text, options)) };
}

function encode(type: Codec | undefined, text: string, options: FormatOptions): Uint8Array {
  return type ? type.encode(fromPastedJson(type, text.trim() ? text : "{}", options)) : encodeRaw(text);
}

export class Editor {
  private catalog = new Catalog();
  private type: Codec | undefined;
  private readonly input = byId<HTMLTextAreaElement>("text");
  private readonly form = byId("form");
  private fetchTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    this.input.addEventListener("input", () => this.drawForm());
    byId("reset").addEventListener("click", () => this.open(this.catalog, this.type));
    byId("inspect").addEventListener("click", async () => {
      const request = await this.request();
      if (request) openInPlayground(this.catalog, request.bytes, this.type?.name);
    });
  }

  get text(): string {
    return this.input.value;
  }

  open(catalog: Catalog, type: Codec | undefined, text?: string): void {
    this.catalog = catalog;
    this.type = type;
    this.input.value = text ?? (type ? printJson(initialValue(type)) : "");
    this.input.placeholder = type ? "" : '1: 150\n2: "text"\n3 {\n  1: 7\n}';
    byId("text-label").textContent = type ? "JSON" : "Fields by number";
    byId("form-side").hidden = !type;
    this.form.replaceChildren();
    this.drawForm();
  }

  /** Undefined if the request is wrong. The focus then moves to the mistake. */
  async request(): Promise<EncodedRequest | undefined> {
    const request = await encodeRequest(this.catalog, this.type, this.text).catch(() => undefined);
    if (request && !this.unsavedProblem()) return request;
    this.check();
    const wrongField = this.form.inert ? null : this.form.querySelector<HTMLElement>('[aria-invalid="true"]');
    (wrongField ?? this.input).focus();
    return undefined;
  }

  private drawForm(): void {
    try {
      if (this.type) this.form.replaceChildren(this.formFor(this.type, parseJson(this.text)));
      this.form.inert = false;
    } catch {
      // The form stays as it was, and is locked so that it cannot overwrite JSON that is half written.
      this.form.inert = true;
    }
    this.check();
  }

  private formFor(type: Codec, parsed: Json): HTMLElement {
    let json = parsed;
    const root: Slot = {
      get: () => json,
      set: (value) => {
        json = value === undefined ? initialValue(type) : value;
        this.input.value = printJson(json);
        this.check();
        // The control with the unsaved problem may be about to be removed, so check again after that.
        if (this.unsavedProblem()) setTimeout(() => this.check());
      },
    };
    return new Form(this.catalog, () => this.check()).draw(type, root);
  }

  private unsavedProblem(): string | undefined {
    return this.form.querySelector<HTMLElement>("[data-unsaved]")?.dataset.unsaved;
  }

  private check(): void {
    clearTimeout(this.fetchTimer);
    let bytes: Uint8Array | undefined;
    let problem = this.unsavedProblem();
    try {
      if (!problem) bytes = encode(this.type, this.text, { types: this.catalog });
    } catch (error) {
      problem = messageOf(error);
      if ((error as { code?: string }).code === "unknown-symbol") {
        this.fetchTimer = setTimeout(() => this.fetchTypes(), FETCH_DELAY_MS);
      }
    }
    setNote("text-note", this.type ? "" : NUMBERED_HINT, problem);
    byId("size").textContent = bytes ? counted(bytes.length, "byte") : "";
    const nothing = element("i", {}, bytes ? "An empty message has no bytes." : "");
    byId("hex").replaceChildren(...(bytes?.length ? hexOf(bytes, HEX_BYTES) : [nothing]));
  }

  private async fetchTypes(): Promise<void> {
    const isValid = await encodeRequest(this.catalog, this.type, this.text).catch(() => false);
    if (isValid && !this.form.contains(document.activeElement)) this.drawForm();
  }
}
