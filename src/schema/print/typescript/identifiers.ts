/** Names that a constant or a type cannot have: keywords, built-in types, and what the module imports or uses. */
const UNUSABLE = `any arguments as await bigint boolean break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in infer instanceof interface keyof let never
  new null number object package private protected public readonly require exports return static string super switch symbol this throw
  true try typeof undefined unique unknown var void while with yield Infer Infinity NaN Uint8Array enumeration field map
  message oneof optional repeated required`;

/** The identifiers of one module. The first to claim a name gets it, and later ones get a longer form. */
export class Identifiers {
  constructor(
    private readonly packages: ReadonlySet<string> = new Set(),
    private readonly taken = new Set(UNUSABLE.split(/\s+/)),
  ) {}

  copy(): Identifiers {
    return new Identifiers(this.packages, new Set(this.taken));
  }

  has(identifier: string): boolean {
    return this.taken.has(identifier);
  }

  /** A full name without its package, and with "_" for each dot. */
  shortOf(name: string): string {
    const parts = name.split(".");
    const start = parts.findLastIndex((_, index) => index === 0 || this.packages.has(parts.slice(0, index).join(".")));
    return parts.slice(start).join("_");
  }

  /** Claims "Order" for "shop.Order" if that is free, and otherwise "shop_Order". */
  claimFor(name: string): string {
    const short = this.shortOf(name);
    return this.claim(this.has(short) ? longOf(name) : short);
  }

  claim(wanted: string): string {
    let identifier = wanted;
    while (this.has(identifier) || /^\d|^$/.test(identifier)) identifier = `$${identifier}`;
    this.taken.add(identifier);
    return identifier;
  }
}

export function longOf(name: string): string {
  return name.replaceAll(".", "_");
}
