// The list of methods, and its filter.

import type { ServiceMethod } from "../../../src/schema/service.ts";
import { groupBy } from "../../../src/support/group.ts";
import { button, byId, element } from "../../shared/dom.ts";
import { bindArrowKeys, markCurrent } from "./widgets.ts";

const KINDS = { none: "unary", server: "server stream", client: "client stream", both: "two-way stream" };

export function kindOf({ stream }: ServiceMethod): string {
  return KINDS[stream ?? "none"];
}

/** The empty path stands for a method whose name is typed in. */
export class MethodList {
  private methods = new Map<string, ServiceMethod>();
  private current = "";
  private readonly filter = byId<HTMLInputElement>("filter");
  private readonly list = byId("methods");

  constructor(private readonly onChoose: (path: string) => void) {
    bindArrowKeys(this.list);
    this.filter.addEventListener("input", () => this.draw());
    this.filter.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      const first = this.list.querySelector("button");
      first?.focus();
      if (event.key === "Enter") first?.click();
    });
  }

  show(methods: Map<string, ServiceMethod>): void {
    this.methods = methods;
    this.filter.hidden = methods.size === 0;
    this.draw();
  }

  mark(path: string): void {
    this.current = path;
    markCurrent(
      this.list,
      [...this.list.querySelectorAll("button")].find(({ value }) => value === path),
    );
  }

  private draw(): void {
    const words = this.filter.value.toLowerCase().split(/\s+/);
    const matches = [...this.methods].filter(([path]) => words.every((word) => path.toLowerCase().includes(word)));
    const groups = [...groupBy(matches, ([, { service }]) => service)].map(([service, methods]) =>
      element(
        "div",
        { role: "group", "aria-label": service },
        element("h3", {}, ...service.split(/(?<=\.)/).flatMap((part) => [part, element("wbr", {})])),
        ...methods.map(([path, method]) => this.entry(path, method.method, method.stream && kindOf(method))),
      ),
    );
    const nothing =
      matches.length === 0 && this.methods.size > 0 && element("p", { class: "note" }, "No method matches.");
    const other = this.entry("", this.methods.size > 0 ? "Other method" : "Any method", "by number");
    other.classList.add("other");
    this.list.replaceChildren(...groups, nothing || "", other);
    this.mark(this.current);
  }

  private entry(path: string, name: string, kind: string | undefined): HTMLElement {
    const made = button("", () => this.onChoose(path), { value: path, title: name });
    made.append(element("span", { class: "name" }, name), " ", element("span", { class: "kind" }, kind));
    return made;
  }
}
