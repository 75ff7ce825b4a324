// Ties the page together: choosing a method, making calls, and going back to earlier ones.

import { messageOf } from "../../../src/cli/core/error-message.ts";
import type { SchemaReply, Setup } from "../../../src/cli/ui/protocol.ts";
import { lastPart } from "../../../src/formats/names.ts";
import type { ServiceMethod } from "../../../src/schema/service.ts";
import { byId, copyText, element, setNote, toast } from "../../shared/dom.ts";
import { ask } from "./api.ts";
import { type CallPlan, type EncodedRequest, TrackedCall } from "./call.ts";
import { Catalog } from "./catalog.ts";
import { commandFor } from "./command.ts";
import { Editor, encodeRequest } from "./editor.ts";
import { History } from "./history.ts";
import { bindMetadata, readMetadata, showMetadata } from "./metadata.ts";
import { kindOf, MethodList } from "./methods.ts";
import { ResponseView } from "./response.ts";

const NO_REFLECTION =
  "The server does not offer reflection, so fields go by number. For a form with names, start barewire ui with --proto or --protoset.";
const NO_STREAMS = "gRPC-Web cannot send a stream of requests.";

export function showBanner(text: string | undefined, isError = true): void {
  byId("banner").hidden = text === undefined;
  byId("banner").classList.toggle("wrong", isError);
  byId("banner").textContent = text ?? "";
}

export class Page {
  private catalog = new Catalog();
  /** The chosen method's path. It is empty for a method whose name is typed in. */
  private path = "";
  /** The text of each method's request, saved when the user chooses another method. */
  private readonly drafts = new Map<string, string>();
  private readonly editor = new Editor();
  private readonly methods = new MethodList((path) => this.choose(path));
  private readonly response = new ResponseView((text) => this.load(this.response.call as TrackedCall, text));
  private readonly history: History;
  private readonly typedName = byId<HTMLInputElement>("method-name");
  private readonly typedStreams = byId<HTMLInputElement>("method-streams");
  private readonly deadline = byId<HTMLInputElement>("deadline");

  constructor(private readonly setup: Setup) {
    this.history = new History(`history of ${setup.address}`, (call) => this.load(call));
    document.title = `${setup.address} · barewire ui`;
    byId("address").textContent = setup.address;
    this.deadline.value = setup.deadline;
    this.typedStreams.disabled = !setup.duplex;
    bindMetadata(setup.hiddenNames);
    this.bindControls();
  }

  async loadSchema(): Promise<void> {
    showBanner("Loading the schema…", false);
    try {
      const { descriptorSet, problem, lacksReflection } = await ask<SchemaReply>("schema");
      if (problem !== undefined && !lacksReflection) throw new Error(problem);
      this.catalog = new Catalog(descriptorSet);
      showBanner(lacksReflection ? NO_REFLECTION : undefined, false);
    } catch (error) {
      showBanner(`The schema could not be loaded: ${messageOf(error)}. When that is fixed, press Reload schema.`);
    }
    const { methods } = this.catalog;
    byId("type-names").replaceChildren(...this.catalog.messageNames().map((value) => element("option", { value })));
    this.methods.show(methods);
    const keepsChoice = methods.has(this.path) || (this.path === "" && this.typedName.value !== "");
    this.choose(keepsChoice ? this.path : (methods.keys().next().value ?? ""));
    byId("main").hidden = false;
  }

  private get method(): ServiceMethod | undefined {
    return this.catalog.methods.get(this.path);
  }

  private get streamsRequests(): boolean {
    const { method } = this;
    return method ? method.stream === "client" || method.stream === "both" : this.typedStreams.checked;
  }

  /** The call that Send adds a request to, if there is one. */
  private get openCall(): TrackedCall | undefined {
    return this.response.call?.isOpen ? this.response.call : undefined;
  }

  private bindControls(): void {
    const actions: Record<string, (call: TrackedCall) => unknown> = {
      reload: () => this.loadSchema(),
      send: () => this.send(),
      open: () => this.start(this.readPlan()),
      end: (call) => this.endRequests(call),
      cancel: (call) => call.cancel(),
      again: (call) => this.repeat(call.plan),
      "copy-request": () => this.copyDraft(),
      "copy-call": (call) => this.showCommand(call.plan),
      "copy-again": () => copyText(byId("command").textContent as string),
      close: () => byId<HTMLDialogElement>("dialog").close(),
    };
    for (const [id, run] of Object.entries(actions)) {
      byId(id).addEventListener("click", () => run(this.response.call as TrackedCall));
    }
    this.typedStreams.addEventListener("change", () => this.drawButtons());
    this.typedName.addEventListener("input", () => setNote("method-note", ""));
    this.deadline.addEventListener("input", () => this.readDeadline());
    document.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || byId<HTMLDialogElement>("dialog").open) return;
      event.preventDefault();
      byId("send").click();
    });
    // The browser may keep this page alive for its Back button, which would leave the calls open.
    addEventListener("pagehide", () => {
      for (const call of this.history.calls) call.cancel();
    });
  }

  /** Shows a method, with its latest call unless `call` names another. */
  private choose(path: string, text?: string, call?: TrackedCall): void {
    this.drafts.set(this.path, this.editor.text);
    this.path = path;
    const { method } = this;
    this.methods.mark(path);
    byId("typed").hidden = method !== undefined;
    byId("method").textContent = method?.method ?? "Request";
    byId("kind").textContent = method ? kindOf(method) : "no schema";
    const typeNames = method ? [method.request.name, method.response.name] : [];
    byId("signature").textContent = typeNames.map(lastPart).join(" → ");
    byId("signature").title = typeNames.join(" → ");
    this.editor.open(this.catalog, method?.request, text ?? this.drafts.get(path));
    this.show(call ?? this.history.calls.find(({ plan }) => (plan.isNumbered ? "" : plan.path) === path));
  }

  /** Puts an earlier call back into the editor. */
  private load(call: TrackedCall, text = call.plan.requests.at(-1)): void {
    const { path, isNumbered, streamsRequests, metadata, deadline } = call.plan;
    if (!isNumbered && !this.catalog.methods.has(path)) {
      toast(`The schema has no method ${path.slice(1)}`);
      return;
    }
    if (isNumbered) {
      this.typedName.value = path.slice(1);
      this.typedStreams.checked = streamsRequests;
    }
    showMetadata(metadata);
    this.deadline.value = deadline;
    this.readDeadline();
    this.choose(isNumbered ? "" : path, text, call);
  }

  private show(call: TrackedCall | undefined): void {
    this.response.show(this.catalog, call);
    this.history.update(call);
    this.drawButtons();
  }

  private onChange(call: TrackedCall): void {
    if (call === this.response.call) this.response.update();
    if (!call.status) return;
    this.history.update(this.response.call);
    this.drawButtons();
  }

  private drawButtons(): void {
    const { call } = this.response;
    const focused = document.activeElement as HTMLElement;
    const isImpossible = this.streamsRequests && !this.setup.duplex;
    byId<HTMLButtonElement>("send").disabled = isImpossible;
    byId("send-note").textContent = isImpossible ? NO_STREAMS : "";
    byId("open").hidden = !this.streamsRequests || isImpossible || this.openCall !== undefined;
    byId("end").hidden = this.openCall === undefined;
    byId("cancel").hidden = !call || call.status !== undefined;
    byId("again").hidden = !call?.status;
    // These belong to the call as a whole, and cannot change once it has started.
    for (const id of ["settings", "typed"]) byId<HTMLFieldSetElement>(id).disabled = this.openCall !== undefined;
    if (focused.hidden || focused.matches(":disabled")) byId("send").focus();
  }

  private async send(): Promise<void> {
    const plan = this.openCall ? undefined : this.readPlan();
    if (!plan && !this.openCall) return;
    const request = await this.editor.request();
    if (!request) return;
    if (plan && !plan.streamsRequests) this.start(plan, request);
    else (this.openCall ?? this.start(plan))?.send(request);
    this.history.update(this.response.call);
  }

  private start(plan: CallPlan | undefined, request?: EncodedRequest): TrackedCall | undefined {
    if (!plan) return undefined;
    const call = new TrackedCall({ ...plan, requests: [] }, () => this.onChange(call));
    call.start(request);
    this.history.add(call);
    this.show(call);
    // On a narrow screen, the reply would otherwise come out of sight.
    if (!plan.streamsRequests) byId("state").scrollIntoView({ block: "nearest" });
    return call;
  }

  private endRequests(call: TrackedCall): void {
    call.endRequests();
    this.drawButtons();
  }

  /** Sends all the requests of an earlier call again. */
  private async repeat(plan: CallPlan): Promise<void> {
    const type = plan.isNumbered ? undefined : this.method?.request;
    try {
      const requests = await Promise.all(plan.requests.map((text) => encodeRequest(this.catalog, type, text)));
      if (!plan.streamsRequests) return void this.start(plan, requests[0]);
      const call = this.start(plan) as TrackedCall;
      for (const request of requests) call.send(request);
      this.endRequests(call);
    } catch (error) {
      toast(`Not sent: ${messageOf(error)}`);
    }
  }

  /** Reads the method, metadata and deadline. If one is invalid, it gets the focus and the result is undefined. */
  private readPlan(): CallPlan | undefined {
    const path = this.path || this.readTypedPath();
    const metadata = path ? readMetadata() : undefined;
    if (!path || !metadata) return undefined;
    const deadline = this.readDeadline();
    if (deadline === undefined) return void this.deadline.focus();
    return { path, isNumbered: !this.method, streamsRequests: this.streamsRequests, metadata, deadline, requests: [] };
  }

  private readTypedPath(): string | undefined {
    const [, service, method] = /^\/?(\w[\w.]*)[./](\w+)$/.exec(this.typedName.value.trim()) ?? [];
    if (method) return `/${service}/${method}`;
    setNote("method-note", "", "expected the method's full name, such as shop.v1.Orders/Get");
    this.typedName.focus();
    return undefined;
  }

  private readDeadline(): string | undefined {
    const text = this.deadline.value.trim();
    const isValid = /^(\d+\.?\d*|\.\d+)?$/.test(text);
    setNote("deadline-note", "", isValid ? undefined : "the deadline must be a number of seconds, such as 2.5");
    return isValid ? text : undefined;
  }

  private async copyDraft(): Promise<void> {
    const plan = this.openCall?.plan ?? this.readPlan();
    const request = plan && (await this.editor.request());
    if (request) this.showCommand({ ...plan, requests: [request.text] });
  }

  private showCommand(plan: CallPlan): void {
    const { text, variables } = commandFor(this.setup, plan);
    byId("command").textContent = text;
    byId("secrets").hidden = variables.length === 0;
    byId("variables").replaceChildren(
      ...variables.map(([variable, name]) => element("li", {}, element("code", {}, variable), ` for ${name}`)),
    );
    byId<HTMLDialogElement>("dialog").showModal();
    void copyText(text);
  }
}
