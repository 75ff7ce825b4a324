// The generator's templates, and how they become source text.
//
// In a template, `#seek` stands for that export of the runtime, and `#:number` for a type annotation. Text from a
// schema enters a template only through `quoted`, `keyOf`, `access` and `localOf`, so it never becomes code.
import { int64As } from "../codec/decode-as.ts";
import { emptyValueOf, zeroOf } from "../codec/reflect.ts";
import type { Codec, DecodeAs, Enumeration, FieldInfo } from "../codec/types.ts";
import { printable } from "../support/printable.ts";

/** The place that code is generated for: the body of a `new Function`, or a module. No name may look like a `localOf`. */
export interface Scope {
  /** What comes before the declaration of a type's `Read` or `Write`: "export " or nothing. */
  readonly exporting: string;
  readonly isTyped: boolean;
  /** The local name of an export of the runtime. A type starts with a capital and has small letters. */
  runtime(name: string): string;
  /** The name of a type's `Read` or `Write`. */
  functionOf(type: Codec, role: "read" | "write"): string;
  /** An expression for an enum, which no local variable hides. */
  enumeration(type: Enumeration): string;
  /** An expression for a field's `check`. Only Code's own declarations have one, so a module never does. */
  checkOf?(field: FieldInfo): string;
  /** A free name at the top level. */
  claim(wanted: string): string;
}

/** Fills in the runtime's names, and lays the code out by its brackets. */
export function linesOf(scope: Scope, template: string): string[] {
  const annotation = (type: string): string => `: ${/^[A-Z]/.test(type) ? scope.runtime(type) : type}`;
  const code = template.replace(/#(:?)(\w+)/g, (_, isType, name) => {
    if (!isType) return scope.runtime(name);
    return scope.isTyped ? annotation(name) : "";
  });
  const lines: string[] = [];
  let level = 0;
  for (const untrimmed of code.split("\n")) {
    const line = untrimmed.trim();
    if (line === "") continue;
    if ("}]".includes(line[0])) level--;
    const startsDeclaration = level === 0 && /^[\w/]/.test(line) && !lines.at(-1)?.startsWith("//");
    if (startsDeclaration && lines.length > 0) lines.push("");
    lines.push("  ".repeat(level) + line);
    if ("{[".includes(line[line.length - 1])) level++;
  }
  return lines;
}

/** Lets a bundler drop a call whose result is unused. */
export const PURE = "/* @__PURE__ */ ";

/** The code for each item, one below another. */
export function each<Item>(items: Iterable<Item>, codeOf: (item: Item, index: number) => string): string {
  return Array.from(items, codeOf).join("\n");
}

/** The code, or none. */
export function when(condition: unknown, code: string): string {
  return condition ? code : "";
}

const STRINGS_AND_PROPERTIES = /"(?:[^"\\]|\\.)*"|\.[\w$]+|[\w$]+:/g;

/** Those of the names that the code uses as variables. TypeScript may be set to refuse a declaration that is unused. */
export function usedIn(code: string, names: string[]): string[] {
  const variables = code.replace(STRINGS_AND_PROPERTIES, "");
  return names.filter((name) => new RegExp(`\\b${name}(?![\\w$])`).test(variables));
}

/** Declares the variables, if there are any. */
export function declare(names: string[]): string {
  return when(names.length > 0, `let ${names.map((name) => `${name}#:any`).join(", ")};`);
}

export function quoted(text: string): string {
  return printable(JSON.stringify(text)).replaceAll("#", "\\u0023");
}

export function listOf(texts: Iterable<string>): string {
  return `[${Array.from(texts, quoted).join(", ")}]`;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A key of an object literal. No property is called `__proto__`, as `describeFields` refuses that. */
export function keyOf(property: string): string {
  return IDENTIFIER.test(property) ? property : quoted(property);
}

export function access(object: string, property: string): string {
  return IDENTIFIER.test(property) ? `${object}.${property}` : `${object}[${quoted(property)}]`;
}

/** What is left of a name from a schema that can be part of an identifier. */
export function wordOf(name: string): string {
  return name.replace(/\W/g, "");
}

/** The variable for a property, such as `id$1`. The number sets it apart from keywords and from all other names. */
export function localOf(property: string, number: number): string {
  return `${wordOf(property).replace(/^(?=\d|$)/, "_")}$${number}`;
}

/** The tag as an unsigned number. For the extension of a message set, it may have more than 32 bits. */
export function tagOf(number: number, wireType: number): number {
  return number * 8 + wireType;
}

/** The code for what a scalar or an enum is when it is absent. */
export function zeroCodeOf(type: FieldInfo["type"], decodeAs?: DecodeAs): string {
  if (type === "bytes") return "#newBytes()";
  if (type === "string") return '""';
  if (type === "bool") return "false";
  const zero = int64As(zeroOf(type), decodeAs);
  if (zero === "0") return '"0"';
  return typeof zero === "bigint" ? "0n" : `${Number(zero)}`;
}

/** The code for what a decoded message holds for an absent field. */
export function defaultCodeOf(field: FieldInfo): string {
  if (field.label === "repeated") return "[]";
  if (field.label === "map") return "#newMap()";
  return emptyValueOf(field) === undefined ? "undefined" : zeroCodeOf(field.type, field.decodeAs);
}
