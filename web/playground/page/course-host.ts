// What the page offers to the course.
import type { State } from "../../shared/playground-state.ts";

export interface CourseHost {
  /** The element that the course draws into. It has padding and scrolls. The page adds a title and a Close button. */
  container: HTMLElement;
  /** Shows the panel, and keeps `step` in the link. Call it again whenever the step changes. */
  open(step: string): void;
  /** Replaces all that the page shows. Keys that are left out become empty. */
  load(state: Partial<Pick<State, "input" | "format" | "proto" | "type" | "as" | "other">>): void;
  /** The bytes on the page, with the user's edits. They are read in a worker, so they lag a moment behind `load`. */
  bytes(): Uint8Array;
}
