// The course on the wire format, shown in a panel of the playground. All of its text comes from the guide.
import markdown from "../../../docs/wire-format.md";
import { button, element, toast } from "../../shared/dom.ts";
import type { State } from "../../shared/playground-state.ts";
import type { CourseHost } from "../page/course-host.ts";
import { drawExercise, revealPlayground, startExercise } from "./draw-exercise.ts";
import { drawBlocks, drawDetails } from "./draw-markdown.ts";
import { linkedStep, readGuide, type Step } from "./guide.ts";
import { Progress } from "./progress.ts";

export class Course {
  /** The introduction is step 0, so a step's number is its index. */
  private readonly steps = readGuide(markdown);
  private readonly progress = new Progress(() => localStorage);
  private current: Step | undefined;

  constructor(private readonly host: CourseHost) {}

  /**
   * `linked` is a link's step, or undefined when the user presses "Learn the wire format". `keepInput` is true if the
   * link has an input of its own, which the step's example must not replace.
   */
  show(linked: string | undefined, keepInput: boolean): void {
    const step = linked ? linkedStep(this.steps, linked) : this.steps.find(({ id }) => id === this.progress.lastStep);
    if (!step && linked) toast("This link names a step that the course does not have.");
    this.open(step ?? this.steps[0], { keepInput, takeFocus: linked === undefined });
  }

  isExample(input: State["input"]): boolean {
    return input === this.current?.example.input;
  }

  /** What the open step calls this input, such as "Lesson's example". It is "" for any other input. */
  nameOf(input: State["input"]): string {
    if (!this.current) return "";
    if (this.isExample(input)) return "Lesson's example";
    return input === this.current.exercise?.given[0] ? "Exercise's bytes" : "";
  }

  private open(step: Step, { keepInput = false, takeFocus = true } = {}): void {
    const { container } = this.host;
    this.current = step;
    this.progress.visit(step.id);
    const title = element("h3", { tabindex: -1 }, step.exercise ? `${step.number}. ${step.title}` : step.title);
    container.replaceChildren(this.drawSteps(), title, ...drawBlocks(step.text), ...this.drawEnding(step));
    this.host.open(step.link);
    if (!keepInput) this.host.load(step.example);
    container.scrollTop = 0;
    if (takeFocus) title.focus();
  }

  private drawSteps(): HTMLElement {
    const buttons = this.steps.map((step) => {
      const isSolved = this.progress.isSolved(step.id);
      const solved = isSolved ? ", solved" : "";
      const name = step.exercise ? `Step ${step.number}: ${step.title}${solved}` : "Start";
      return button(step.exercise ? `${step.number}` : "Start", () => this.open(step), {
        class: isSolved ? "solved" : "",
        title: name,
        "aria-label": name,
        "aria-current": step === this.current ? "step" : "false",
      });
    });
    return element("nav", { "aria-label": "Steps" }, ...buttons);
  }

  private drawEnding(step: Step): HTMLElement[] {
    const next = this.steps.at(step.number + 1);
    const onward = next
      ? button(`Next: ${next.title}`, () => this.open(next))
      : button("Back to the introduction", () => this.open(this.steps[0]));
    const score = element("p", { id: "course-score", class: "note" }, this.score());
    if (!step.exercise) {
      onward.className = "primary";
      const reset = button("Reset my progress", () => this.reset());
      reset.hidden = this.solvedCount === 0;
      return [element("div", { class: "actions" }, onward, reset), score];
    }
    const onSolved = (): string | undefined => {
      this.progress.solve(step.id);
      this.host.container.querySelector("nav")?.replaceWith(this.drawSteps());
      score.textContent = this.score();
      onward.className = "primary";
      if (this.solvedCount < this.total) return undefined;
      return `You have solved all ${this.total} exercises. Now paste some bytes of your own into the playground.`;
    };
    const inspect = button("Inspect the example", () => {
      this.host.load(step.example);
      revealPlayground();
    });
    return [
      element("div", { class: "actions" }, inspect, button("Go to the exercise", startExercise)),
      ...step.asides.map(({ title, blocks }) => drawDetails(title, blocks)),
      drawExercise(step.exercise, this.host, { wasSolved: this.progress.isSolved(step.id), onSolved }),
      element("div", { class: "actions" }, onward),
      score,
    ];
  }

  private get total(): number {
    return this.steps.length - 1;
  }

  private get solvedCount(): number {
    return this.steps.filter(({ id }) => this.progress.isSolved(id)).length;
  }

  private score(): string {
    const count = `${this.solvedCount} of ${this.total} exercises solved.`;
    return this.progress.isStored ? count : `${count} This browser refuses storage, so a reload loses your progress.`;
  }

  private reset(): void {
    if (!confirm("Forget which exercises you have solved?")) return;
    this.progress.reset();
    this.open(this.steps[0]);
  }
}
