// The calls of this tab, latest first. Their requests and statuses are kept across a reload, but not their replies.
import { button, byId, element } from "../../shared/dom.ts";
import { statusNameOf, TrackedCall } from "./call.ts";
import { bindArrowKeys, markCurrent } from "./widgets.ts";

const MAX_CALLS = 50;
const MAX_BYTES = 64 * 1024 * 1024;
/** A browser stores about 5 million characters for a tab. */
const MAX_STORED_LENGTH = 80_000;

export class History {
  calls: TrackedCall[];
  private readonly buttons = new WeakMap<TrackedCall, HTMLElement>();
  private readonly list = byId("history");

  constructor(
    private readonly storageKey: string,
    private readonly onChoose: (call: TrackedCall) => void,
  ) {
    this.calls = this.load();
    bindArrowKeys(this.list);
    byId("clear").addEventListener("click", () => {
      this.calls = this.calls.filter(({ status }) => !status);
      this.update(undefined);
    });
  }

  add(call: TrackedCall): void {
    this.calls.unshift(call);
  }

  /** Drops the oldest finished calls that are over the limits, then draws and stores the rest. */
  update(current: TrackedCall | undefined): void {
    let byteCount = 0;
    this.calls = this.calls.filter((call, index) => {
      byteCount += call.byteCount;
      return !call.status || call === current || (index < MAX_CALLS && byteCount <= MAX_BYTES);
    });
    const buttons = this.calls.map((call) => this.buttonOf(call));
    // Moving a button would take the focus from it.
    for (const old of [...this.list.children]) if (!buttons.includes(old as HTMLElement)) old.remove();
    this.list.prepend(...buttons.filter((one) => !one.isConnected));
    markCurrent(this.list, current && this.buttons.get(current));
    byId("no-history").hidden = buttons.length > 0;
    byId("clear").hidden = buttons.length === 0;
    this.store();
  }

  private buttonOf(call: TrackedCall): HTMLElement {
    const { plan, status, startedAt } = call;
    const made = this.buttons.get(call) ?? button("", () => this.onChoose(call), { title: plan.path.slice(1) });
    this.buttons.set(call, made);
    const preview = (plan.requests[0] ?? "")
      .slice(0, 200)
      .replace(/^\s*\{(.*?)\}?\s*$/s, "$1")
      .replace(/\s+/g, " ")
      .trim();
    if (made.dataset.state === stateOf(call) && made.lastChild?.textContent === preview) return made;
    made.dataset.state = stateOf(call);
    made.replaceChildren(
      element("span", { class: "name" }, plan.path.slice(plan.path.lastIndexOf("/") + 1)),
      " ",
      element("span", { class: "kind" }, new Date(startedAt).toTimeString().slice(0, 8)),
      " ",
      element("span", { class: "outcome" }, status ? statusNameOf(status) : "Running"),
      " ",
      element("span", { class: "preview" }, preview),
    );
    return made;
  }

  private store(): void {
    const items = this.calls
      .filter(({ status }) => status)
      .map(({ plan, status, startedAt, durationMs, replyCount }) =>
        JSON.stringify({ plan, status, startedAt, durationMs, replyCount }),
      )
      .filter(({ length }) => length <= MAX_STORED_LENGTH);
    try {
      sessionStorage.setItem(this.storageKey, `[${items}]`);
    } catch {
      // Where storage is full or forbidden, the history lasts until the next reload.
    }
  }

  private load(): TrackedCall[] {
    try {
      const stored: TrackedCall[] = JSON.parse(sessionStorage.getItem(this.storageKey) ?? "[]");
      return stored.map((facts) => Object.assign(new TrackedCall(facts.plan, () => {}), facts, { isRestored: true }));
    } catch {
      return [];
    }
  }
}

export function stateOf({ status }: TrackedCall): "running" | "ok" | "canceled" | "failed" {
  if (!status) return "running";
  if (status.code === 0) return "ok";
  return statusNameOf(status) === "CANCELLED" && status.source === "client" ? "canceled" : "failed";
}
