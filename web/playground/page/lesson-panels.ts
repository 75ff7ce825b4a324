// Which panels stand beside a lesson. Bytes, Fields and Bit by bit always do, and each of the others has a switch.

import { byId } from "../../shared/dom.ts";
import type { State } from "../../shared/playground-state.ts";
import type { BytesReport } from "../worker/jobs.ts";

const PANELS = ["input-panel", "schema-panel", "texts"] as const;
type Panel = (typeof PANELS)[number];

export class LessonPanels {
  private isInLesson = false;
  private readonly used: Record<Panel, boolean> = { "input-panel": false, "schema-panel": false, texts: false };
  /** Whether the input has a wrapping, such as a gRPC frame, which Bytes leaves out. */
  private isWrapped = false;
  /** The switches that the learner has pressed in this step. */
  private chosen: Partial<Record<Panel, boolean>> = {};

  constructor() {
    for (const panel of PANELS) {
      switchOf(panel).addEventListener("click", () => {
        this.chosen[panel] = !this.isShown(panel);
        this.draw();
        if (this.chosen[panel]) byId(panel).scrollIntoView({ block: "nearest" });
      });
    }
  }

  /** `step` is "" outside the course, where every panel is shown. */
  setStep(step: string): void {
    this.isInLesson = step !== "";
    this.chosen = {};
    this.draw();
  }

  showState({ proto, files, protoset, other }: State, isLessonExample: boolean): void {
    this.setUsed("input-panel", !isLessonExample);
    this.setUsed("schema-panel", proto !== "" || protoset !== "" || Object.keys(files).length > 0);
    this.setUsed("texts", other.length > 0);
    this.draw();
  }

  showBytes({ detected }: BytesReport): void {
    this.isWrapped = detected.length > 1;
    this.draw();
  }

  /** A panel stays while the learner types in it, even if that empties it. */
  private setUsed(panel: Panel, isUsed: boolean): void {
    this.used[panel] = isUsed || byId(panel).contains(document.activeElement);
  }

  private isShown(panel: Panel): boolean {
    if (!this.isInLesson) return true;
    return this.chosen[panel] ?? (this.used[panel] || (panel === "input-panel" && this.isWrapped));
  }

  private draw(): void {
    for (const panel of PANELS) {
      byId(panel).hidden = !this.isShown(panel);
      switchOf(panel).ariaPressed = `${this.isShown(panel)}`;
    }
  }
}

function switchOf(panel: Panel): HTMLElement {
  return byId(`${panel}-switch`);
}
