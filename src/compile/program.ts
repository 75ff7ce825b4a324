import type { Codec, Enumeration, FieldInfo } from "../codec/types.ts";
import { attempt } from "../support/attempt.ts";
import { functionsOf } from "./generate.ts";
import { type Scope, wordOf } from "./source.ts";

/** The code of one compiled type and of all that it reaches, as the body of a function of `runtime` and `constants`. */
export class Program implements Scope {
  readonly exporting = "";
  readonly isTyped = false;
  readonly source: string;
  /** The enums and checks that the code refers to, with their indexes in `constants`. */
  private readonly indexes = new Map<unknown, number>();
  private readonly imports = new Set<string>();
  /** What follows "read" and "write" in the names of each type's functions. */
  private readonly types = new Map<Codec, string>();
  private nameCount = 0;

  constructor(root: Codec) {
    const result = `return { read: ${this.functionOf(root, "read")}, write: ${this.functionOf(root, "write")} };`;
    const functions: string[] = [];
    // A Map's loop also visits the types that are added on the way.
    for (const type of this.types.keys()) functions.push(this.declare(type));
    this.source = ['"use strict";', `const { ${[...this.imports].join(", ")} } = runtime;`, ...functions, result].join(
      "\n",
    );
  }

  get constants(): unknown[] {
    return [...this.indexes.keys()];
  }

  runtime(name: string): string {
    this.imports.add(name);
    return name;
  }

  functionOf(type: Codec, role: "read" | "write"): string {
    if (!this.types.has(type)) this.types.set(type, this.claim(wordOf(`${type.name}`)));
    return role + this.types.get(type);
  }

  enumeration(type: Enumeration): string {
    return this.constant(type);
  }

  checkOf({ check }: FieldInfo): string {
    return this.constant(check);
  }

  claim(wanted: string): string {
    return `${wanted}_${this.nameCount++}`;
  }

  private constant(value: unknown): string {
    if (!this.indexes.has(value)) this.indexes.set(value, this.indexes.size);
    return `constants[${this.indexes.get(value)}]`;
  }

  /** The table engine refuses a wrong or missing declaration only when it meets a value of the type, and so must this. */
  private declare(type: Codec): string {
    if (attempt(() => type.fields)) return functionsOf(this, type).join("\n");
    const refuse = `() { ${this.constant(type)}.fields; }`;
    return `function ${this.functionOf(type, "read")}${refuse}\nfunction ${this.functionOf(type, "write")}${refuse}`;
  }
}
