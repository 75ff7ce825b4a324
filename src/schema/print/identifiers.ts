/** What a constant or a type cannot be called: keywords, the names of built-in types, and what the file imports or uses. */
const UNUSABLE = `any arguments as await bigint boolean break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in infer instanceof interface keyof let never
  new null number object package private protected public readonly require exports return static string super switch symbol this throw
  true try typeof undefined unique unknown var void while with yield Infer Infinity NaN Uint8Array enumeration field map
  message oneof optional repeated required`;

/** Gives each full name an identifier of its own: without its package if that is free, and with "_" for each dot. */
export function identifiersFor(names: readonly string[], packages: ReadonlySet<string>): Map<string, string> {
  const taken = new Set(UNUSABLE.split(/\s+/));
  const identifiers = new Map<string, string>();
  for (const name of new Set(names)) {
    const parts = name.split(".");
    const start = parts.findLastIndex((_, index) => index === 0 || packages.has(parts.slice(0, index).join(".")));
    let identifier = parts.slice(start).join("_");
    if (taken.has(identifier)) identifier = parts.join("_");
    while (taken.has(identifier) || /^\d|^$/.test(identifier)) identifier = `$${identifier}`;
    taken.add(identifier);
    identifiers.set(name, identifier);
  }
  return identifiers;
}

/** A key of an object literal. Only as a computed key is `__proto__` an ordinary one. */
export function keyText(key: string): string {
  return key === "__proto__" ? '["__proto__"]' : /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}
