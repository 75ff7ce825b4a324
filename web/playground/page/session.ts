// The page's state, and its copies in the address and in the browser's history.

import { EMPTY, toFragment } from "../../shared/playground-link.ts";
import type { State } from "../../shared/playground-state.ts";

/** A box in which typing changes the bytes. Its text must be left as it was typed. */
export type Editor = "value" | "notation" | "json";

const SCHEMA_KEYS = ["proto", "files", "protoset", "type"] as const;
/** Browsers limit how often a page may change its address. */
const LINK_DELAY_MS = 200;

export class Session {
  state = EMPTY;
  /** The box that made the last change. */
  editor: Editor | undefined;
  /** Whether the input is the result of edits, and no longer what was pasted or loaded. */
  isEdited = false;
  /** The keys that the user did not set, such as an example's schema. They are emptied when the input is replaced. */
  private readonly inheritedKeys = new Set<keyof State>();
  private linkTimer: ReturnType<typeof setTimeout> | undefined;
  /** The fragment that this session last put in the address. */
  private writtenLink: string | undefined;
  /** True once the current action has added a history entry, so that its other changes add no more. */
  private isInHistory = false;

  /** `isNew` is true if the bytes have nothing to do with the previous ones. */
  constructor(private readonly changed: (isNew: boolean) => void) {}

  /** Applies a choice that the user made. */
  choose(changes: Partial<State>): void {
    for (const key of Object.keys(changes)) this.inheritedKeys.delete(key as keyof State);
    if (SCHEMA_KEYS.some((key) => key in changes)) for (const key of SCHEMA_KEYS) this.inheritedKeys.delete(key);
    this.apply(changes, false);
  }

  /** Applies new bytes from an editor. Back returns to the input as it was before the first edit. */
  edit(changes: Partial<State>, editor: Editor): void {
    if (!this.isEdited) this.pushHistory();
    if (changes.format !== this.state.format) this.inheritedKeys.add("format");
    this.apply(changes, false, editor);
  }

  /** Replaces the input. With `keepSchema`, an example's schema stays. */
  replaceInput(changes: Partial<State>, keepSchema = false): void {
    const dropped = [...this.inheritedKeys].filter((key) => !keepSchema || !SCHEMA_KEYS.some((kept) => kept === key));
    const emptied = dropped.filter((key) => JSON.stringify(this.state[key]) !== JSON.stringify(EMPTY[key]));
    if (emptied.length > 0) this.pushHistory();
    for (const key of dropped) this.inheritedKeys.delete(key);
    this.apply(
      { ...Object.fromEntries(emptied.map((key) => [key, EMPTY[key]])), message: 0, as: {}, ...changes },
      true,
    );
  }

  /** Replaces everything but the course's step. */
  loadExample(example: Partial<State>): void {
    this.pushHistory();
    this.markAsExample(true);
    this.apply({ ...EMPTY, step: this.state.step, ...example }, true);
  }

  /** Applies the state from the address, without adding a history entry. */
  openLink(state: State, isExample: boolean): void {
    this.writtenLink = undefined;
    this.markInHistory();
    this.markAsExample(isExample);
    this.apply(state, true);
    clearTimeout(this.linkTimer);
  }

  setStep(step: string): void {
    if (step === this.state.step) return;
    if (step) this.pushHistory();
    this.state = { ...this.state, step };
    this.updateLink();
  }

  get hasExampleSchema(): boolean {
    return this.inheritedKeys.has("proto");
  }

  /** Adds an entry to the history, so that Back undoes the next change. */
  pushHistory(): void {
    if (this.isInHistory) return;
    this.markInHistory();
    this.writeLink();
    history.pushState(null, "", location.href);
    // Back between two entries with the same address fires no `hashchange`, so the new one must differ at once.
    queueMicrotask(() => this.writeLink());
  }

  private markInHistory(): void {
    this.isInHistory = true;
    queueMicrotask(() => {
      this.isInHistory = false;
    });
  }

  private markAsExample(isExample: boolean): void {
    this.inheritedKeys.clear();
    if (isExample) for (const key of [...SCHEMA_KEYS, "format", "other"] as const) this.inheritedKeys.add(key);
  }

  private apply(changes: Partial<State>, isNew: boolean, editor?: Editor): void {
    this.editor = editor;
    if (editor) this.isEdited = true;
    else if (["input", ...SCHEMA_KEYS].some((key) => key in changes)) this.isEdited = false;
    this.state = { ...this.state, ...changes };
    this.changed(isNew);
    this.updateLink();
  }

  private updateLink(): void {
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => this.writeLink(), LINK_DELAY_MS);
  }

  private writeLink(): void {
    const link = toFragment(this.state) ?? "#";
    // A write while Back is under way would cancel it, or overwrite the entry that it returns to.
    if (link === this.writtenLink) return;
    this.writtenLink = link;
    history.replaceState(null, "", link);
  }
}
