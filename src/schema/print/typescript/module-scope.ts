// The identifiers that one generated module uses for types and functions, and the imports that they need.
import { isCodec } from "../../../codec/reflect.ts";
import type { Codec, Enumeration, FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import { inOrder } from "../../../support/order.ts";
import type { Service } from "../../service.ts";
import { Docs } from "./docs.ts";
import { type Identifiers, longOf } from "./identifiers.ts";
import { list, literal } from "./syntax.ts";

export type Type = Codec | Enumeration;

export interface Names {
  /** The constant, and the type of its decoded values. */
  value: string;
  /** The type that a message's `encode` takes. */
  init?: string;
}

export interface ModuleScopeOptions {
  identifiers: Identifiers;
  /** What this module declares, by full name. */
  names: ReadonlyMap<string, Names>;
  docs?: Docs;
  /** Where any other type comes from. */
  importOf?(type: Type): Names & { from: string };
  /** Set if a module that this one imports may not have run yet, because it imports this one too. */
  isInCycle?: boolean;
  /** A comment for the end of a field's line. */
  noteOn?(field: FieldInfo, type: Codec): string | undefined;
}

export class ModuleScope {
  readonly docs: Docs;
  /** The full names of the types that have been printed so far. */
  readonly declared = new Set<string>();
  private readonly imports = new Map<string, { from: string; name: string; local: string; isType: boolean }>();
  private readonly own: ReadonlySet<string>;

  constructor(readonly options: ModuleScopeOptions) {
    this.docs = options.docs ?? new Docs([]);
    this.own = new Set(Array.from(options.names.values(), ({ value }) => value));
  }

  /** Imports one of barewire's functions or types, and returns its local name. A capital letter marks a type. */
  library(name: string): string {
    const isReserved = /^(Infer|enumeration|field|map|message|oneof|optional|repeated|required)$/.test(name);
    return this.import("barewire", name, /^[A-Z]/.test(name), () =>
      isReserved ? name : this.options.identifiers.claim(name),
    );
  }

  /** Names a global type, through `globalThis` if a type of the schema hides it. */
  global(name: "Map"): string {
    return this.own.has(name) ? `globalThis.${name}` : name;
  }

  nameOf(symbol: Type | Service, which: keyof Names = "value"): string {
    const { names, identifiers, importOf } = this.options;
    const own = names.get(symbol.name);
    if (own || !importOf) return own?.[which] as string;
    const source = importOf(symbol as Type);
    const name = source[which] as string;
    const long = longOf(symbol.name) + (which === "init" ? "Init" : "");
    return this.import(source.from, name, which === "init", () =>
      identifiers.claim(identifiers.has(name) || name === "Map" ? long.replace(/^Map$/, "$$Map") : name),
    );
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
