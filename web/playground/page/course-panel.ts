import { byId } from "../../shared/dom.ts";
import type { State } from "../../shared/playground-state.ts";
import { Course } from "../course/course.ts";
import type { BytesReport } from "../worker/jobs.ts";
import { LessonPanels } from "./lesson-panels.ts";
import type { Model } from "./model.ts";
import { measurePinnedBytes } from "./pinned-bytes.ts";
import type { Session } from "./session.ts";

interface BoundCourse {
  /** Opens or closes the panel as a link says. */
  followLink(link: State): void;
  /** Shows the panels that the lesson uses, and a label such as "Lesson's example" if the input is the course's. */
  showState(): void;
  showBytes(report: BytesReport): void;
}

/** Starts the course in its panel. */
export function bindCourse(session: Session, model: Model): BoundCourse {
  const panel = byId("course-panel");
  const learn = byId("learn");
  const panels = new LessonPanels();

  function setStep(step: string): void {
    const hadFocus = panel.contains(document.activeElement);
    panel.hidden = step === "";
    learn.ariaExpanded = `${!panel.hidden}`;
    session.setStep(step);
    panels.setStep(step);
    showState();
    if (panel.hidden && hadFocus) learn.focus();
  }

  function showState(): void {
    const name = panel.hidden ? "" : course.nameOf(session.state.input);
    for (const label of document.querySelectorAll(".origin")) label.textContent = name;
    // The panels must not move while the learner edits a value.
    if (!session.isEdited) panels.showState(session.state, course.isExample(session.state.input));
  }

  function followLink({ step, input }: State): void {
    setStep(step);
    if (step) course.show(step, input !== "");
  }

  const course = new Course({
    container: byId("course"),
    open: setStep,
    load: (example) => session.loadExample(example),
    bytes: () => model.bytes,
  });
  learn.addEventListener("click", () => {
    course.show(undefined, false);
    if (!panel.contains(document.activeElement)) byId("course").focus();
  });
  byId("course-close").addEventListener("click", () => setStep(""));
  measurePinnedBytes();

  return { followLink, showState, showBytes: (report) => panels.showBytes(report) };
}
