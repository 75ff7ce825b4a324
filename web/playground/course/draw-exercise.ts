// An exercise: its question, the box for the answer, and the verdict.

import { button, byId, element } from "../../shared/dom.ts";
import { spacedHex } from "../../shared/spaced-hex.ts";
import type { CourseHost } from "../page/course-host.ts";
import { bytesOf, checkAnswer, sampleAnswer, type Verdict } from "./check.ts";
import { drawBlocks, drawDetails, drawText } from "./draw-markdown.ts";
import type { Exercise } from "./guide.ts";

const HEADLINES: Record<Verdict["result"], string> = { right: "✓ Correct. ", wrong: "✕ Not yet. ", unreadable: "" };

interface Solving {
  wasSolved: boolean;
  /** Returns the course's closing words if no exercise is left. */
  onSolved(): string | undefined;
}

export function drawExercise(exercise: Exercise, host: CourseHost, { wasSolved, onSolved }: Solving): HTMLElement {
  const { given, schema } = exercise;
  const isReading = exercise.rule === "read";
  const box = element("textarea", {
    id: "course-answer",
    rows: 1,
    placeholder: `For example: ${sampleAnswer(exercise)}`,
    spellcheck: false,
    autocapitalize: "off",
    autocomplete: "off",
    enterkeyhint: "done",
    "aria-describedby": "course-verdict",
  });
  // Bytes to repair or extend start out in the box, so that nobody has to copy them.
  box.value = isReading ? "" : (given[0] ?? "");
  const status = element("div", { id: "course-verdict", role: "status" });
  const solution = drawDetails("Solution", exercise.solution);
  const inspect = button(isReading ? "Inspect the bytes" : "Inspect my bytes", () => {
    // Broken bytes could be valid in another format, so the format is not left to detection.
    host.load({
      ...schema,
      input: isReading ? given[0] : hexOf(exercise, box.value),
      format: "hex",
      other: given[1] ?? "",
    });
    revealPlayground();
  });
  const take = button("Copy from playground", () => {
    box.value = spacedHex(host.bytes());
    box.focus();
  });
  // Inspecting the bytes would give away the answer to a "read" exercise, so it is disabled until the first try.
  inspect.disabled = isReading && !wasSolved;
  const wait = element("span", { class: "note" }, "after your first try");
  wait.hidden = !inspect.disabled;
  take.hidden = isReading;

  function check(): void {
    const verdict = checkAnswer(exercise, box.value);
    status.replaceChildren(...drawVerdict(verdict));
    status.dataset.result = verdict.result;
    box.ariaInvalid = `${verdict.result !== "right"}`;
    if (verdict.result !== "unreadable") {
      inspect.disabled = false;
      wait.hidden = true;
    }
    if (verdict.result === "right") {
      solution.open = true;
      const ending = onSolved();
      if (ending) status.append(element("p", { class: "ending" }, ending));
    }
    status.scrollIntoView({ block: "nearest" });
  }
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    check();
  });

  const task = element(
    "div",
    { id: "course-task" },
    element("h4", { id: "course-exercise" }, exercise.title),
    ...drawBlocks(exercise.question),
    element("label", { for: box.id }, isReading ? "Your answer" : "Your bytes, in hex"),
    element("div", { class: "answer" }, box, button("Check", check, { class: "primary" })),
  );
  // The box is scrolled into view last, so that it is visible even if the whole task does not fit in the window.
  box.addEventListener("focus", () => {
    for (const part of [task, box]) part.scrollIntoView({ block: "nearest" });
  });

  return element(
    "section",
    { class: "exercise", "aria-labelledby": "course-exercise" },
    task,
    status,
    element("div", { class: "actions" }, inspect, wait, take),
    drawDetails("Hint", exercise.hint),
    solution,
  );
}

/** Brings the question, its bytes and the box for the answer into view together. */
export function startExercise(): void {
  byId("course-task").scrollIntoView();
  byId("course-answer").focus({ preventScroll: true });
}

/** On a phone the fields are below the course, where a change would go unnoticed. */
export function revealPlayground(): void {
  byId("fields").scrollIntoView({ block: "nearest" });
}

/** Advice is about the learner's own mistake, so it comes before what the decoder or `diff` says. */
function drawVerdict({ result, summary, details, advice }: Verdict): HTMLElement[] {
  const headline = element("strong", {}, HEADLINES[result]);
  const parts: HTMLElement[] = advice
    ? [element("p", {}, headline, ...drawText(advice)), element("p", { class: "note" }, summary)]
    : [element("p", {}, headline, summary)];
  if (details.length > 0) parts.push(element("pre", {}, details.join("\n")));
  return parts;
}

/** An answer that is not bytes goes to the playground as it is, and the playground shows the error. */
function hexOf(exercise: Exercise, typed: string): string {
  try {
    return spacedHex(bytesOf(exercise, typed));
  } catch {
    return typed;
  }
}
