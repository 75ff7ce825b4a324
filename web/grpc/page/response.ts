// The call that is being looked at: its status, its metadata and its messages.

import { fromBase64 } from "../../../src/bytes/base64.ts";
import type { Pairs, Status } from "../../../src/cli/ui/protocol.ts";
import { button, byId, counted, element } from "../../shared/dom.ts";
import { type CallMessage, statusNameOf, type TrackedCall } from "./call.ts";
import { cardOf } from "./card.ts";
import type { Catalog } from "./catalog.ts";
import { stateOf } from "./history.ts";
import { durationText } from "./widgets.ts";

/** Each redraw adds cards until it reaches either of these limits. The other cards wait for the next redraw. */
const DRAW_BUDGET_MS = 20;
const MAX_NEW_CARDS = 40;
const MIN_PAUSE_MS = 50;
const SOURCES = { server: "From the server", connection: "The connection failed", client: "Ended on this side" };

export class ResponseView {
  call: TrackedCall | undefined;
  private catalog: Catalog | undefined;
  private cards = new Map<CallMessage, HTMLElement>();
  private readonly log = byId("log");
  private readonly defaults = byId<HTMLInputElement>("defaults");
  /** What is on the page already, so that it is not drawn again. */
  private drawn: Partial<Pick<TrackedCall, "status" | "headers" | "trailers">> = {};
  private isDue = false;
  private isDrawing = false;

  constructor(private readonly onEdit: (text: string) => void) {
    this.defaults.addEventListener("change", () => this.show(this.catalog as Catalog, this.call));
  }

  show(catalog: Catalog, call: TrackedCall | undefined): void {
    this.catalog = catalog;
    this.call = call;
    this.cards = new Map();
    this.drawn = {};
    for (const id of ["messages", "failure", "headers", "trailers"]) byId(id).replaceChildren();
    byId("no-call").hidden = call !== undefined;
    byId("call-actions").hidden = call === undefined;
    this.drawSummary();
    this.update();
  }

  /** Schedules a redraw. A slower one gets a longer pause after it, so a fast stream cannot freeze the page. */
  update(): void {
    this.isDue = true;
    if (this.isDrawing) return;
    this.isDrawing = true;
    setTimeout(async () => {
      const startedAt = performance.now();
      this.isDue = false;
      await this.draw().finally(() => {
        const pauseMs = Math.max(MIN_PAUSE_MS, 2 * (performance.now() - startedAt));
        setTimeout(
          () => {
            this.isDrawing = false;
            if (this.isDue) this.update();
          },
          Math.min(pauseMs, 1000),
        );
      });
    });
  }

  private async draw(): Promise<void> {
    const { call, log, drawn } = this;
    if (!call) return;
    const wasAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 40;
    this.drawSummary();
    if (call.headers !== drawn.headers) byId("headers").replaceChildren(pairsView("Headers", call.headers));
    if (call.trailers !== drawn.trailers) byId("trailers").replaceChildren(pairsView("Trailers", call.trailers));
    if (call.status !== drawn.status && stateOf(call) === "failed") this.drawFailure(call.status as Status);
    this.drawn = { status: call.status, headers: call.headers, trailers: call.trailers };
    await this.drawMessages(call);
    // A stream is followed, unless the user has scrolled up. A single reply is read from its start.
    const isStream = call.replyCount > 1 || call.plan.requests.length > 1;
    if (wasAtEnd && call === this.call && (isStream || stateOf(call) === "failed")) log.scrollTop = log.scrollHeight;
  }

  private drawSummary(): void {
    const { call } = this;
    const state = byId("state");
    const name = call?.status ? statusNameOf(call.status) : "Running";
    // A screen reader announces a status each time that it is set, so unchanged text is left alone.
    if (state.textContent !== (call ? name : "")) state.textContent = call ? name : "";
    state.dataset.state = call ? stateOf(call) : "";
    const replies = call?.replyCount === 1 ? "1 reply" : `${call?.replyCount.toLocaleString("en")} replies`;
    byId("summary").textContent = call ? replies + (call.status ? ` · ${durationText(call.durationMs)}` : "") : "";
    byId("dropped").textContent = call ? omissionOf(call) : "";
  }

  private drawFailure(status: Status): void {
    const catalog = this.catalog as Catalog;
    const details = status.details.map(({ typeUrl, bytes, text }) => {
      const name = typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
      const content = { title: name, bytes: fromBase64(bytes), text };
      const holder = element("div", {});
      // The command has already decoded the google.rpc types into `text`, so the server is not asked for them.
      const found = name.startsWith("google.rpc.") ? catalog.findMessage(name) : catalog.fetchMessage(name);
      void Promise.resolve(found).then(async (type) => holder.append(await cardOf(catalog, { ...content, type })));
      return holder;
    });
    byId("failure").replaceChildren(
      element(
        "h3",
        {},
        `${statusNameOf(status)} (${status.code})`,
        element("span", { class: "about" }, SOURCES[status.source]),
      ),
      element("p", { class: "reason" }, status.message || "The status has no message."),
      ...details,
    );
  }

  /** Draws the latest messages first, because a fast stream may drop the older ones before they are drawn. */
  private async drawMessages(call: TrackedCall): Promise<void> {
    const { cards } = this;
    const kept = new Set(call.messages);
    for (const [message, card] of cards) {
      if (kept.has(message)) continue;
      card.remove();
      cards.delete(message);
    }
    const deadline = performance.now() + DRAW_BUDGET_MS;
    let newCount = 0;
    let next: HTMLElement | null = null;
    for (const message of [...kept].reverse()) {
      if (!cards.has(message)) {
        if (newCount === MAX_NEW_CARDS || (newCount > 0 && performance.now() > deadline)) return this.update();
        newCount++;
        const card = await this.cardFor(call, message);
        // Another call was chosen meanwhile.
        if (cards !== this.cards) return;
        cards.set(message, byId("messages").insertBefore(card, next));
      }
      next = cards.get(message) as HTMLElement;
    }
  }

  private cardFor({ plan }: TrackedCall, { bytes, number, atMs, text, isMasked }: CallMessage): Promise<HTMLElement> {
    const catalog = this.catalog as Catalog;
    const method = plan.isNumbered ? undefined : catalog.methods.get(plan.path);
    const shared = { bytes, subtitle: durationText(atMs) };
    if (text !== undefined) {
      const title = plan.streamsRequests ? `Request ${number}` : "Request";
      const edit = button("Edit", () => this.onEdit(text), { class: "quiet", "aria-label": `Edit ${title}` });
      return cardOf(catalog, {
        ...(plan.streamsRequests ? shared : { bytes }),
        title,
        type: method?.request,
        isRequest: true,
        actions: [edit],
      });
    }
    const isSingle = number === 1 && method !== undefined && method.stream !== "server" && method.stream !== "both";
    return cardOf(catalog, {
      ...shared,
      title: isSingle ? "Reply" : `Reply ${number.toLocaleString("en")}`,
      type: method?.response,
      emitDefaults: this.defaults.checked,
      warning: isMasked
        ? "This reply repeats a secret from the command line. Asterisks replace those bytes."
        : undefined,
    });
  }
}

function omissionOf({ isRestored, droppedCount }: TrackedCall): string {
  if (isRestored) {
    return "This call is from before the page was reloaded. Its requests were kept, and its replies were not.";
  }
  return droppedCount > 0
    ? `To save memory, the first ${counted(droppedCount, "message")} of this call are no longer kept.`
    : "";
}

function pairsView(title: string, pairs: Pairs = []): HTMLElement | string {
  if (pairs.length === 0) return "";
  const rows = pairs.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  const summary = element(
    "summary",
    {},
    title,
    element("span", { class: "about" }, pairs.map(([name]) => name).join(", ")),
  );
  return element("details", {}, summary, element("dl", {}, ...rows));
}
