// Sends each change of the state to the worker, and hands the worker's reports to the views.

import { toHex } from "../../../src/bytes/hex.ts";
import { byId, counted, setNote, toast } from "../../shared/dom.ts";
import { EMPTY, fromFragment } from "../../shared/playground-link.ts";
import { BEST_FIT, type State } from "../../shared/playground-state.ts";
import type { Job, Report } from "../worker/jobs.ts";
import { MAX_SHOWN_BYTES } from "../worker/limits.ts";
import { bindCopy } from "./copy.ts";
import { bindCourse } from "./course-panel.ts";
import { FIRST_EXAMPLE, isExample } from "./examples.ts";
import { bindFiles } from "./files.ts";
import { Grid } from "./grid.ts";
import { Inputs } from "./inputs.ts";
import { Inspector } from "./inspector.ts";
import { Model } from "./model.ts";
import { watchOverflow } from "./overflow.ts";
import { createRunner } from "./runner.ts";
import { SchemaPanel } from "./schema-panel.ts";
import { type Editor, Session } from "./session.ts";
import { TextTabs } from "./text-tabs.ts";
import { Tree } from "./tree.ts";

export function startPage(): void {
  const script = new Blob([document.currentScript?.textContent ?? ""], { type: "text/javascript" });
  const scriptUrl = URL.createObjectURL(script);
  const run = createRunner(scriptUrl, receive, (problem) => showBroken(`The playground failed: ${problem}`));
  const session = new Session(changed);
  const model = new Model(moved);
  const inputs = new Inputs(session);
  const schema = new SchemaPanel(session);
  const grid = new Grid(model);
  const tree = new Tree(model);
  const inspector = new Inspector(model, { readAs, setValue });
  const tabs = new TextTabs(model, { setBytes, encodeJson, refresh: () => session.choose({}) });
  const course = bindCourse(session, model);
  /** Bytes from the worker that are not shown yet. They are shown when their first rows arrive. */
  let pendingBytes = model.bytes;
  /** Whether those bytes are a new input, which is shown from its start. */
  let isNewInput = false;
  /** The field to keep selected through an edit, which may move it. */
  let editedRow = -1;

  function changed(isNew: boolean): void {
    isNewInput ||= isNew;
    inputs.showState();
    schema.showState();
    course.showState();
    if (isNew) tabs.selectFor(session.state.other.length > 0);
    // The best fit must not change to another type because of an edit.
    start(session.isEdited ? currentJob() : { state: session.state, numberedJson: tabs.isJsonNumbered });
  }

  /** The job for what is on the page, with the type that was found in place of `BEST_FIT`. */
  function currentJob(): Job {
    const { state } = session;
    const type = state.type === BEST_FIT ? model.type : state.type;
    return { state: { ...state, type }, numberedJson: tabs.isJsonNumbered };
  }

  function start(job: Job): void {
    byId("tree").ariaBusy = "true";
    run(job);
  }

  /** Sets a field's type, and drops the types that were chosen for the fields inside it. */
  function readAs(path: string, type: string): void {
    const outside = Object.entries(session.state.as).filter(([chosen]) => !chosen.startsWith(`${path}.`));
    model.cursor = model.rows[model.selected].start;
    session.choose({ as: { ...Object.fromEntries(outside), [path]: type } });
  }

  function setValue(bytes: Uint8Array, reading: State["as"]): void {
    editedRow = model.selected;
    setBytes(bytes, "value", reading);
  }

  function setBytes(bytes: Uint8Array, editor: Editor, reading?: State["as"]): void {
    const { format, as } = session.state;
    const input: Partial<State> =
      bytes.length <= MAX_SHOWN_BYTES
        ? { input: toHex(bytes), format: format && "hex" }
        : { input: bytes, format: "binary" };
    session.edit({ ...input, message: 0, as: { ...as, ...reading } }, editor);
  }

  function encodeJson(json: string): void {
    start({ ...currentJob(), encode: json });
  }

  function moved(by?: "grid" | "tree"): void {
    draw();
    const { highlighted, rows, hovered, selected, cursor } = model;
    if (by) inspector.draw(false);
    if (by || byId("tree").matches(":hover")) grid.reveal(hovered < 0 ? cursor : (highlighted?.start ?? 0));
    if (by || (byId("grid").matches(":hover") && rows[hovered])) tree.reveal(hovered < 0 ? selected : hovered);
  }

  function draw(): void {
    grid.draw();
    tree.draw();
  }

  function showBroken(problem: string | undefined): void {
    model.isBroken = problem !== undefined;
    byId("broken").textContent = problem ?? "";
    byId("broken").hidden = !model.isBroken;
  }

  function receive(report: Report): void {
    if (report.kind === "schema") {
      model.type = report.type;
      schema.showReport(report);
    } else if (report.kind === "bytes") {
      pendingBytes = report.bytes;
      inputs.showBytes(report);
      course.showBytes(report);
    } else if (report.kind === "rows") {
      addRows(report);
    } else if (report.kind === "read") {
      if (report.droppedReadings) {
        toast(`The types that you chose for single fields were dropped: ${report.droppedReadings}`);
        session.state = { ...session.state, as: {} };
      }
      showBroken(report.problem);
      byId("count").textContent = model.isLoneVarint ? "no fields" : counted(model.rows.length, "field");
      draw();
      inspector.draw(session.editor === "value");
    } else if (report.kind === "texts") {
      tabs.show(report, session.editor);
      model.signatureHolds = report.signatureHolds;
      draw();
      byId("tree").ariaBusy = "false";
    } else if (report.kind === "encoded") {
      setNote("json-note", "", report.error);
      if (report.bytes) setBytes(report.bytes, "json");
      else {
        // The failed job may have cancelled the one that was reading the previous edit, so run that again.
        session.editor = "json";
        start(currentJob());
      }
    }
  }

  function addRows({ rows, first }: Report & { kind: "rows" }): void {
    if (first === 0) model.reset(pendingBytes, isNewInput);
    model.rows.push(...rows);
    const edited = model.rows[editedRow];
    if (edited) {
      model.cursor = Math.max(0, edited.valueStart - 1);
      editedRow = -1;
    }
    byId("count").textContent = `${counted(model.rows.length, "field")} so far…`;
    draw();
    if (first > 0) return;
    inspector.draw(session.editor === "value");
    if (isNewInput) for (const view of [grid, tree]) view.reveal(0);
    isNewInput = false;
  }

  function openLink(): void {
    const linked = fromFragment(location.hash);
    if (!linked && location.hash.length > 1) toast("This playground cannot read that link, so it shows an example.");
    const state = linked ?? { ...EMPTY, ...FIRST_EXAMPLE };
    session.openLink(state, state.step !== "" || isExample(state));
    course.followLink(state);
  }

  bindFiles(session, schema);
  bindCopy(scriptUrl, currentJob, model);
  watchOverflow();
  addEventListener("hashchange", openLink);
  openLink();
}
