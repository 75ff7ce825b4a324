// The identifiers that one generated module uses for types and functions, and the imports that they need.
import { isCodec } from "../../../codec/reflect.ts";
import type { Codec, Enumeration, FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import { inOrder } from "../../../support/order.ts";
import type { Service } from "../../service.ts";
import { Docs } from "./docs.ts";
import { type Identifiers, longOf } from "./identifiers.ts";
import type { Language } from "./language.ts";
import { list, literal, PURE } from "./syntax.ts";

export type Type = Codec | Enumeration;

export interface Names {
  /** The constant, and the type of its decoded values. */
  value: string;
  /** The type that a message's `encode` takes. */
  init?: string;
  /** The names that a `MessagePrinter` adds. */
  [role: string]: string | undefined;
}

/** Prints what a message is at run time. Its types mean the same whichever printer is used. */
export interface MessagePrinter {
  /** The codec's constant, and whatever else goes with it, in `scope.language`. */
  print(scope: ModuleScope, type: Codec): string[];
  /** More names to claim for the message whose constant is `value`, by the role that `scope.nameOf` takes. */
  moreNames?(value: string): Record<string, string>;
  /** The roles that a single module also exports under the message's full name. */
  aliasedRoles?: readonly string[];
  /** Gives the well-known files modules of their own, in place of imports from `barewire/wkt`. */
  printsWellKnown?: boolean;
  /** The line that declares a type as another, in place of its interface or its union. */
  aliasOf?(scope: ModuleScope, type: Type, role: "value" | "init"): string[] | undefined;
}

export interface ModuleScopeOptions {
  language: Language;
  messages: MessagePrinter;
  /** Imports claim their names here, so each file needs its own. */
  identifiers: Identifiers;
  /** What this module declares, by full name. */
  names: ReadonlyMap<string, Names>;
  docs?: Docs;
  /** Where any other type comes from. */
  importOf?(type: Type): Names & { from: string };
  /** Set if a module that this one imports may not have run yet, because it imports this one too. */
  isInCycle?: boolean;
  /** Set for code that people will edit, which is clearer without annotations for bundlers. */
  isEditable?: boolean;
  /** A comment for the end of a field's line. */
  noteOn?(field: FieldInfo, type: Codec): string | undefined;
}

export class ModuleScope {
  readonly docs: Docs;
  readonly language: Language;
  /** The full names of the types that have been printed so far. */
  readonly declared = new Set<string>();
  private readonly imports = new Map<string, { from: string; name: string; local: string; isType: boolean }>();
  private readonly own: ReadonlySet<string>;

  constructor(readonly options: ModuleScopeOptions) {
    this.docs = options.docs ?? new Docs([]);
    this.language = options.language;
    this.own = new Set(Array.from(options.names.values(), ({ value }) => value));
  }

  /** Imports one of barewire's functions or types, and returns its local name. A capital letter marks a type. */
  library(name: string): string {
    const isReserved = /^(Infer|enumeration|field|map|message|oneof|optional|repeated|required)$/.test(name);
    return this.import("barewire", name, /^[A-Z]/.test(name), () =>
      isReserved ? name : this.options.identifiers.claim(name),
    );
  }

  /** The start of a call to one of barewire's functions, up to the opening parenthesis. */
  call(name: string): string {
    return `${this.options.isEditable ? "" : PURE}${this.library(name)}(`;
  }

  /** Imports from another entry, such as "barewire/runtime", and returns the local name. */
  importFrom(from: string, name: string, isType = false): string {
    return this.import(from, name, isType, () => this.options.identifiers.claim(name));
  }

  /** Names a global type, through `globalThis` if a type of the schema hides it. */
  global(name: "Map"): string {
    return this.own.has(name) ? `globalThis.${name}` : name;
  }

  nameOf(symbol: Type | Service, role = "value"): string {
    const { names, identifiers, importOf, messages } = this.options;
    const own = names.get(symbol.name);
    if (own || !importOf) return own?.[role] as string;
    const source = importOf(symbol as Type);
    const name = source[role] as string;
    return this.import(source.from, name, role === "init", () => {
      if (!identifiers.has(name) && name !== "Map") return identifiers.claim(name);
      const long = namesFrom(longOf(symbol.name), messages)[role] as string;
      return identifiers.claim(long === "Map" ? "$Map" : long);
    });
  }

  /** Whether a type's constant has its value by the time that the next declaration runs. */
  isReady({ name }: Type): boolean {
    return this.options.names.has(name) ? this.declared.has(name) : !this.options.isInCycle;
  }

  importLines(): string[] {
    const sorted = [...this.imports.values()].sort((a, b) => compare(a.name.toLowerCase(), b.name.toLowerCase()));
    const isRelative = (from: string): number => Number(from[0] === ".");
    return [...groupBy(sorted, ({ from }) => from)]
      .sort(([a], [b]) => isRelative(a) - isRelative(b) || compare(a, b))
      .flatMap(([from, imports]) => {
        const items = imports.map(({ name, local, isType }) => `${isType ? "type " : ""}${renamed(name, local)}`);
        return list("import ", items, ` from ${literal(from)};`);
      });
  }

  private import(from: string, name: string, isType: boolean, claim: () => string): string {
    const key = `${name} ${from}`;
    const entry = this.imports.get(key) ?? { from, name, isType, local: claim() };
    this.imports.set(key, entry);
    return entry.local;
  }
}

/** Claims names in the order given. The `Init` types come last, so that a message called `OrderInit` keeps its name. */
export function claimNames(symbols: readonly (Type | Service)[], identifiers: Identifiers): Map<string, Names> {
  const names = new Map<string, Names>();
  for (const { name } of symbols) if (!names.has(name)) names.set(name, { value: identifiers.claimFor(name) });
  for (const { name } of symbols.filter(isCodec)) {
    const own = names.get(name) as Names;
    own.init ??= identifiers.claim(`${own.value}Init`);
  }
  return names;
}

/** Claims the printer's own names. They come after all others, so that no printer changes what those mean. */
export function claimMoreNames(names: Map<string, Names>, identifiers: Identifiers, messages: MessagePrinter): void {
  for (const own of names.values()) {
    if (!own.init) continue;
    for (const [role, wanted] of Object.entries(messages.moreNames?.(own.value) ?? {})) {
      own[role] = identifiers.claim(wanted);
    }
  }
}

/** The names that a message wants, if its constant is `value`. */
function namesFrom(value: string, messages: MessagePrinter): Names {
  return { value, init: `${value}Init`, ...messages.moreNames?.(value) };
}

/** The types of a message's fields, or of a service's methods. */
export function typesUsedBy(symbol: Type | Service): Type[] {
  if ("methods" in symbol) return symbol.methods.flatMap(({ request, response }) => [request, response]);
  return isCodec(symbol) ? symbol.fields.flatMap(({ type }) => (typeof type === "string" ? [] : type)) : [];
}

/** These types and all that they use, each after those that it uses. */
export function withUsedTypes(roots: readonly Type[]): Type[] {
  return inOrder(roots, typesUsedBy);
}

function renamed(name: string, as: string): string {
  return name === as ? name : `${name} as ${as}`;
}

/** Compares by code unit, as `localeCompare` would make the output depend on the machine. */
function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
