// The tabs that show the message as text: JSON and the notation, which can be edited, and the comparison.

import { assemble } from "../../../src/inspect/notation/assemble.ts";
import { byId, counted, element, setNote } from "../../shared/dom.ts";
import type { TextsReport } from "../worker/jobs.ts";
import { MAX_SHOWN_BYTES } from "../worker/limits.ts";
import { setValue } from "./controls.ts";
import type { Model } from "./model.ts";
import type { Editor } from "./session.ts";
import { onKeys } from "./virtual-list.ts";

const TABS = ["json", "notation", "compare"] as const;
type Tab = (typeof TABS)[number];

const TOO_LARGE = `This is shown for up to ${counted(MAX_SHOWN_BYTES, "byte")}.`;

interface Actions {
  setBytes(bytes: Uint8Array, editor: Editor): void;
  encodeJson(json: string): void;
  /** Asks the worker for the texts again. */
  refresh(): void;
}

export class TextTabs {
  private readonly json = byId<HTMLTextAreaElement>("json");
  private readonly jsonStyle = byId<HTMLSelectElement>("json-style");
  private readonly notation = byId<HTMLTextAreaElement>("notation");
  private tab: Tab = "json";

  constructor(
    private readonly model: Model,
    actions: Actions,
  ) {
    for (const tab of TABS) byId(`${tab}-tab`).addEventListener("click", () => this.select(tab));
    onKeys(
      byId("tabs"),
      () => ({ ArrowLeft: TABS.indexOf(this.tab) - 1, ArrowRight: TABS.indexOf(this.tab) + 1, Home: 0, End: -1 }),
      (index) => {
        this.select(TABS[(index + TABS.length) % TABS.length]);
        byId(`${this.tab}-tab`).focus();
      },
    );
    this.jsonStyle.addEventListener("input", actions.refresh);
    this.json.addEventListener("input", () => actions.encodeJson(this.json.value));
    this.notation.addEventListener("input", () => {
      try {
        actions.setBytes(assemble(this.notation.value), "notation");
        setNote("notation-note", "");
      } catch (error) {
        setNote("notation-note", "", (error as Error).message);
      }
    });
  }

  get isJsonNumbered(): boolean {
    return this.jsonStyle.value === "numbers";
  }

  /** A new example or link opens on its comparison if it has one. */
  selectFor(hasOther: boolean): void {
    if (hasOther) this.select("compare");
    else if (this.tab === "compare") this.select("json");
  }

  show({ notation, json, diff }: TextsReport, editor: Editor | undefined): void {
    if (editor !== "notation") {
      setValue("notation", notation?.trimEnd() ?? "");
      this.notation.disabled = notation === undefined;
      this.notation.placeholder = notation === undefined ? TOO_LARGE : 'Write fields here, such as 1: 150  2: {"hi"}';
      setNote("notation-note", "");
    }
    if (editor !== "json") {
      setValue("json", json?.text ?? "");
      this.json.disabled = json === undefined;
      this.json.placeholder = json
        ? `There is no JSON: ${json.error ?? "the box is empty"}`
        : `${TOO_LARGE} Copy JSON gives all of it.`;
      setNote("json-note", json?.text ? this.jsonWarning : "");
    }
    this.showJsonStyle();
    if (diff?.text === undefined) setNote("diff", "", diff?.error);
    else {
      const [verdict, ...differences] = diff.text.trimEnd().split("\n");
      setNote("diff", "");
      byId("diff").append(element("strong", {}, verdict), ...differences.map((line) => `\n${line.trim()}`));
    }
  }

  private get jsonWarning(): string {
    const { type, rows } = this.model;
    if (!type || this.isJsonNumbered || !rows.some(({ note }) => note.includes("unknown field"))) return "";
    return 'This JSON leaves out unknown fields, so an edit drops them. "By number" keeps them.';
  }

  private select(chosen: Tab): void {
    this.tab = chosen;
    for (const tab of TABS) {
      byId(`${tab}-tab`).ariaSelected = `${tab === chosen}`;
      byId(`${tab}-tab`).tabIndex = tab === chosen ? 0 : -1;
      byId(`${tab}-view`).hidden = tab !== chosen;
    }
    byId("tab-hint").textContent =
      chosen === "compare" ? "A is the input; B is below." : "Edit it to change the bytes.";
    this.showJsonStyle();
  }

  private showJsonStyle(): void {
    this.jsonStyle.hidden = this.tab !== "json" || !this.model.type;
  }
}
