// What the page and the course know of each other.
import type { State } from "../../shared/playground-state.ts";

export interface CourseHost {
  /** Empty, and the course's to fill. It has padding and scrolls by itself. The page adds a title and a Close button. */
  container: HTMLElement;
  /** Shows the panel, and keeps `step` in the link. Call it again whenever the step changes. */
  open(step: string): void;
  /** Replaces all that the page shows. Keys that are left out become empty. */
  load(state: Partial<Pick<State, "input" | "format" | "proto" | "type" | "as" | "other">>): void;
  /** The bytes on the page, with the user's edits. They are read in a worker, so they lag a moment behind `load`. */
  bytes(): Uint8Array;
}

export interface Course {
  /**
   * The page calls this with a link's `step`, or with undefined when the user presses "Learn the wire format".
   * `keepInput` is true if the link has an input of its own, which the course must not replace with the step's bytes.
   */
  show(step: string | undefined, keepInput: boolean): void;
  /** What the open step calls this input, such as "Lesson's example". It is "" for any other input. */
  nameOf(input: State["input"]): string;
}
