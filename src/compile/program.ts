// The source of one compiled type and of all that it reaches, and the values that the source refers to.
//
// Only fixed text and numbers go into the source. Field names and all else from a schema are passed in as constants,
// so no name can become code.
import { innerPlanOf, type Plan, type Slot } from "../codec/plan.ts";
import * as runtime from "./runtime.ts";

/** With more fields than this, a type's values go in an array, as that many locals would soon use up the stack. */
const MAX_LOCALS = 200;

export class Program {
  /** A plan's index here is the number in the names of its functions, such as `read2` and `write2`. */
  private readonly plans = new Map<Plan, number>();
  private readonly constantNames = new Map<unknown, string>();

  constructor(root: Plan) {
    this.plans.set(root, 0);
  }

  /** The name that generated code has for a value: `role` and a number. */
  constant(role: "key" | "plan" | "slot" | "table" | "zero", value: unknown): string {
    if (!this.constantNames.has(value)) this.constantNames.set(value, `${role}${this.constantNames.size}`);
    return this.constantNames.get(value) as string;
  }

  /** The number of a slot's message type, which joins the program. Undefined if its declaration is wrong or missing. */
  typeNumberOf(slot: Slot): number | undefined {
    try {
      const plan = innerPlanOf(slot);
      if (!this.plans.has(plan)) this.plans.set(plan, this.plans.size);
      return this.plans.get(plan);
    } catch {
      // The table engine throws this only when it meets a value of the type, so generated code must wait too.
      return undefined;
    }
  }

  /** The body of a function of `runtime` and `constants`. `functionsOf` gives the code for one type. */
  source(functionsOf: (plan: Plan, typeNumber: number) => string): string {
    const functions: string[] = [];
    // A Map's loop also visits the types that are added on the way.
    for (const [plan, typeNumber] of this.plans) functions.push(functionsOf(plan, typeNumber));
    return indent(`"use strict";
      const { ${Object.keys(runtime).join(", ")} } = runtime;
      ${[...this.constantNames.values()].map((name, index) => `const ${name} = constants[${index}];`).join("\n")}
      ${functions.join("\n")}
      return { read: read0, write: write0 };`);
  }

  get constants(): unknown[] {
    return [...this.constantNames.keys()];
  }
}

/** Where the generated function of one type keeps the value of each property of a message. */
export class Locals {
  /** One slot for each property. For a oneof, it is the first member. */
  readonly slots: Slot[];
  readonly areInArray: boolean;

  constructor(private readonly plan: Plan) {
    this.slots = [...plan.byProperty.values()];
    this.areInArray = this.slots.length > MAX_LOCALS;
  }

  get declaration(): string {
    if (this.areInArray) return `const fields = new Array(${this.plan.slots.length});`;
    return this.slots.length > 0 ? `let ${this.slots.map((slot) => this.of(slot)).join(", ")};` : "";
  }

  of({ property }: Slot): string {
    const { index, info } = this.plan.byProperty.get(property) as Slot;
    return this.areInArray ? `fields[${index}]` : `field${info.number}`;
  }
}

/** The code for each item, one below another. */
export function each<Item>(items: readonly Item[], codeOf: (item: Item) => string): string {
  return items.map(codeOf).join("\n");
}

/** The code, or none. */
export function when(condition: unknown, code: string): string {
  return condition ? code : "";
}

/** Lays code out by its braces, for whoever meets it in a debugger or a profile. */
function indent(code: string): string {
  let level = 0;
  const lines = code
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => {
      if (line.startsWith("}")) level--;
      const indented = "  ".repeat(level) + line;
      if (line.endsWith("{")) level++;
      return indented;
    });
  return lines.join("\n");
}
