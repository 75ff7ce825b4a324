// The schema's text, its files and the menu of its types.

import { CODE_TYPES } from "../../../src/envelope/code-types.ts";
import { WELL_KNOWN } from "../../../src/wkt/built-in/well-known.ts";
import { button, byId, element, setNote } from "../../shared/dom.ts";
import { BEST_FIT, type State } from "../../shared/playground-state.ts";
import type { SchemaReport } from "../worker/jobs.ts";
import { option, optionGroup, setValue } from "./controls.ts";
import { watchReplacement } from "./inputs.ts";
import type { Session } from "./session.ts";

/** In place of a file's name, this stands for the text that was typed or pasted. */
const PASTED = "";
const MAX_OFFERED_IMPORTS = 2;
/** More files than this are listed in a menu. */
const MAX_CHIPS = 3;
const NO_SCHEMA = { proto: "", files: {}, protoset: "", as: {} };
const CODE_TYPE_NAMES = CODE_TYPES.map(({ name }) => name)
  .filter((name) => name.startsWith("code."))
  .sort();
const WELL_KNOWN_NAMES = Object.values(WELL_KNOWN)
  .flatMap((text) => text.match(/(?<=^message )\w+/gm) ?? [])
  .concat("FileDescriptorSet")
  .map((name) => `google.protobuf.${name}`)
  .sort();
const BUILT_IN_NAMES = [...WELL_KNOWN_NAMES, ...CODE_TYPE_NAMES];

export class SchemaPanel {
  private readonly box = byId<HTMLTextAreaElement>("proto");
  /** The file that the box shows. */
  private shown = PASTED;
  private missingImports: string[] = [];
  /** True from an edit of the schema until its report, which may show that the chosen type is gone. */
  private wasEdited = false;

  constructor(private readonly session: Session) {
    const menu = byId<HTMLSelectElement>("type");
    menu.addEventListener("input", () => session.choose({ type: menu.value, as: {} }));
    watchReplacement(this.box, (text, isReplaced) => this.setText(text, isReplaced));
    // The box is read-only while it shows a descriptor set.
    this.box.addEventListener("paste", (event) => {
      if (!session.state.protoset) return;
      event.preventDefault();
      this.replace({ proto: event.clipboardData?.getData("text") ?? "" });
    });
  }

  /** Adds `.proto` files to those that the user gave before. */
  addFiles(added: State["files"]): void {
    const { state, hasExampleSchema } = this.session;
    const kept = hasExampleSchema || state.protoset ? NO_SCHEMA : state;
    [this.shown] = Object.keys(added);
    const proto = Object.values(added).includes(kept.proto) ? "" : kept.proto;
    this.replace({ proto, files: { ...kept.files, ...added } });
  }

  replace(schema: Partial<State>): void {
    this.session.pushHistory();
    this.session.choose({ ...NO_SCHEMA, type: BEST_FIT, ...schema });
  }

  showState(): void {
    const { proto, files, protoset } = this.session.state;
    if (!Object.hasOwn(files, this.shown)) this.shown = proto ? PASTED : (Object.keys(files)[0] ?? PASTED);
    this.box.readOnly = protoset !== "";
    this.box.placeholder = this.placeholder;
    if (!protoset) setValue("proto", this.shown === PASTED ? proto : files[this.shown]);
    this.drawFiles();
  }

  showReport(report: SchemaReport): void {
    const { state } = this.session;
    const isFitted = state.type === BEST_FIT;
    const isTypeGone = this.wasEdited && !isFitted && !report.error && report.type !== state.type;
    this.wasEdited = false;
    if (isTypeGone) {
      this.session.choose({ type: BEST_FIT });
      return;
    }
    // A link may name a type that no group lists, such as an imported message of descriptor.proto.
    const isListed = !report.type || [...report.types, ...BUILT_IN_NAMES].includes(report.type);
    const own = isListed ? report.types : [...report.types, report.type];
    const notOwn = (name: string): boolean => !own.includes(name);
    const bestFit = option(BEST_FIT, isFitted && report.type ? `Best fit: ${report.type}` : "Best fit");
    byId("type").replaceChildren(
      option("", "No type"),
      ...(own.length > 0 ? [bestFit, optionGroup("This schema", own)] : []),
      optionGroup("Well-known types", WELL_KNOWN_NAMES.filter(notOwn)),
      optionGroup("The Code payments API", CODE_TYPE_NAMES.filter(notOwn)),
    );
    setValue("type", isFitted && own.length > 0 ? BEST_FIT : report.type);
    if (state.protoset) setValue("proto", report.definition ?? "");
    setNote("proto-note", noteOn(report, isFitted), report.error);
    this.missingImports = report.missingImports;
    this.drawFiles();
  }

  private get placeholder(): string {
    if (this.session.state.protoset) return "Choose a type to see its definition.";
    if (this.shown !== PASTED) return `Paste the text of ${this.shown}.`;
    return "Optional. Paste or drop .proto files or a descriptor set to see the fields' names and types.";
  }

  private setText(text: string, isReplaced: boolean): void {
    const { state } = this.session;
    const changes = this.shown === PASTED ? { proto: text } : { files: { ...state.files, [this.shown]: text } };
    const keepsType = !isReplaced && state.type !== "" && !BUILT_IN_NAMES.includes(state.type);
    this.wasEdited = true;
    this.session.choose({ ...changes, type: keepsType ? state.type : BEST_FIT, as: {} });
  }

  private drawFiles(): void {
    const { session } = this;
    const { proto, files, protoset } = session.state;
    const names = Object.keys(files);
    if (proto && names.length > 0) names.unshift(PASTED);
    const offered = this.missingImports.filter((name) => !names.includes(name)).slice(0, MAX_OFFERED_IMPORTS);
    const controls = offered.map((name) =>
      this.button({ class: "missing" }, `Add ${name}`, () => {
        this.shown = name;
        session.choose({ files: { ...files, [name]: "" } });
      }),
    );
    if (protoset) {
      const remove = this.removeButton("the descriptor set", { protoset: "" });
      controls.push(element("span", { class: "chip" }, element("span", {}, "Descriptor set"), remove));
    } else if (names.length > MAX_CHIPS) controls.push(...this.fileMenu(names));
    else controls.push(...names.map((name) => this.chip(name)));
    byId("files").hidden = controls.length === 0;
    byId("files").replaceChildren(...controls);
  }

  /** A button that shows a file, and a button that removes it. */
  private chip(name: string): HTMLElement {
    const show = this.button({ "aria-pressed": name === this.shown }, labelOf(name), () => {
      this.shown = name;
      this.showState();
    });
    return element("span", { class: "chip" }, show, this.removeButton(labelOf(name), this.without(name)));
  }

  private fileMenu(names: string[]): HTMLElement[] {
    const menu = element(
      "select",
      { "aria-label": "Schema file" },
      ...names.map((name) => option(name, labelOf(name))),
    );
    menu.value = this.shown;
    menu.addEventListener("input", () => {
      this.shown = menu.value;
      this.showState();
      byId("files").querySelector("select")?.focus();
    });
    return [
      element("span", { class: "chip" }, menu, this.removeButton(labelOf(this.shown), this.without(this.shown))),
      this.button({}, `Remove all ${names.length} files`, () => this.replace({})),
    ];
  }

  private without(name: string): Partial<State> {
    if (name === PASTED) return { proto: "" };
    const others = Object.entries(this.session.state.files).filter(([other]) => other !== name);
    return { files: Object.fromEntries(others) };
  }

  private removeButton(label: string, removal: Partial<State>): HTMLElement {
    return this.button({ "aria-label": `Remove ${label}` }, "×", () => {
      this.session.pushHistory();
      this.wasEdited = true;
      this.session.choose({ ...removal, as: {} });
    });
  }

  /** Each press redraws the buttons, which would lose the focus, so it moves the focus to the text box. */
  private button(attributes: Record<string, string | boolean>, text: string, action: () => void): HTMLElement {
    const press = (): void => {
      action();
      this.box.focus();
    };
    return button(text, press, attributes);
  }
}

function labelOf(name: string): string {
  return name === PASTED ? "Pasted text" : name;
}

function noteOn({ type, types, rivals, declaresNoMessage, missingImports }: SchemaReport, isFitted: boolean): string {
  let note = `The bytes are read as ${type}.`;
  if (!type && isFitted && types.length > 0) note = "No message of this schema fits, so each field's type is a guess.";
  else if (!type) note = "Without a message type, each field's type is a guess.";
  else if (rivals.length === 1) note += ` ${rivals[0]} fits equally well.`;
  else if (rivals.length > 1) note += ` ${rivals.length} other messages fit equally well.`;
  if (declaresNoMessage) note = `This schema declares no message of its own. ${note}`;
  if (missingImports.length === 0) return note;
  return `${note} Warning: these imports are missing, but no type needs them: ${missingImports.join(", ")}.`;
}
