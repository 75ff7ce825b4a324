// Codecs as the `message()` declarations that make them.

import { snakeCase } from "../../codec/fields.ts";
import { acceptsRun, isCodec, propertyOf, traitsOf } from "../../codec/reflect.ts";
import type { Codec, Enumeration, FieldInfo } from "../../codec/types.ts";
import { groupBy } from "../../support/group.ts";
import { inOrder } from "../../support/order.ts";
import type { Service, ServiceMethod } from "../service.ts";
import { identifiersFor, keyText } from "./identifiers.ts";
import { paragraphs, textOf } from "./lines.ts";

type Type = Codec | Enumeration;

export interface Module {
  /** The types that these use are printed too. */
  types: readonly Type[];
  services?: readonly Service[];
  /** Left out of identifiers. */
  packages?: ReadonlySet<string>;
  /** A comment for the end of a field's line. */
  noteOn?(field: FieldInfo, type: Codec): string | undefined;
}

interface Printing extends Module {
  identifiers: Map<string, string>;
  declared: Set<string>;
  imports: Set<string>;
}

const LINE_WIDTH = 118;

export function printTypeScript(module: Module): string {
  const { services = [], packages = new Set() } = module;
  const roots = [
    ...module.types,
    ...services.flatMap(({ methods }) => methods.flatMap(({ request, response }) => [request, response])),
  ];
  const types = inOrder(roots, (type) =>
    isCodec(type) ? type.fields.flatMap((field) => (typeof field.type === "string" ? [] : field.type)) : [],
  );
  // The types that were asked for choose their names first.
  const identifiers = identifiersFor(
    [...module.types, ...services, ...types].map(({ name }) => name),
    packages,
  );
  const printing = { ...module, identifiers, declared: new Set<string>(), imports: new Set<string>() };
  const parts = [
    ...types.map((type) => typeLines(printing, type)),
    ...services.map((service) => serviceLines(printing, service)),
  ];
  const imports = [...printing.imports].sort((a, b) => (a.replace("type I", "i") < b.replace("type I", "i") ? -1 : 1));
  return textOf(
    paragraphs([[imports.length > 0 ? `import { ${imports.join(", ")} } from "barewire";` : "export {};"], ...parts]),
  );
}

function typeLines(printing: Printing, type: Type): string[] {
  if (printing.declared.has(type.name)) return [];
  const identifier = printing.identifiers.get(type.name);
  const opening = (declarer: string): string =>
    `export const ${identifier} = ${use(printing, declarer)}(${literal(type.name)}, `;
  const lines = isCodec(type)
    ? [
        ...object(opening("message"), fieldLines(printing, type), ");"),
        `export type ${identifier} = Infer<typeof ${identifier}>;`,
      ]
    : object(
        opening("enumeration"),
        Object.entries(type.values).map(([name, number]) => `${keyText(name)}: ${number},`),
        type.closed ? ", { closed: true });" : ");",
      );
  if (isCodec(type)) use(printing, "type Infer");
  printing.declared.add(type.name);
  return lines;
}

function fieldLines(printing: Printing, type: Codec): string[] {
  if (traitsOf(type).messageSet) return ["// A message set: its items are kept as unknown fields."];
  // A oneof stands where its first member would.
  const properties = groupBy([...type.fields], propertyOf);
  return [...properties].flatMap(([key, members]) => {
    const lines = members.map((field) => fieldLine(printing, field, type));
    return members[0].oneof === undefined ? lines : object(`${keyText(key)}: ${use(printing, "oneof")}(`, lines, "),");
  });
}

function fieldLine(printing: Printing, field: FieldInfo, parent: Codec): string {
  const { key, label, number, keyType, type, oneof } = field;
  const isPlain = label === "implicit" || (label === "optional" && (oneof !== undefined || isCodec(type)));
  const args = [number, keyType && `"${keyType}"`, typeText(printing, type), optionsText(field)].filter(Boolean);
  const note = printing.noteOn?.(field, parent);
  return `${keyText(key)}: ${use(printing, isPlain ? "field" : label)}(${args.join(", ")}),${note ? ` // ${note}` : ""}`;
}

/** A type that is declared further down, as in a cycle, is named through a function. */
function typeText({ identifiers, declared }: Printing, type: FieldInfo["type"]): string {
  if (typeof type === "string") return `"${type}"`;
  return `${declared.has(type.name) ? "" : "() => "}${identifiers.get(type.name)}`;
}

function optionsText(field: FieldInfo): string {
  const { key, name, jsonName, packed, group, lenientUtf8 } = field;
  const options = Object.entries({
    name: name === snakeCase(key) ? undefined : name,
    jsonName,
    packed: acceptsRun(field) && !packed ? false : undefined,
    group: group || undefined,
    lenientUtf8: lenientUtf8 || undefined,
    default: field.default,
  }).filter(([, value]) => value !== undefined);
  return options.length > 0 ? `{ ${options.map(([option, value]) => `${option}: ${literal(value)}`).join(", ")} }` : "";
}

function literal(value: unknown): string {
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join(", ")}])`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function serviceLines({ identifiers }: Printing, { name, methods }: Service): string[] {
  const methodLines = ({ service, method, request, response, stream }: ServiceMethod): string[] => {
    const parts = [
      `service: ${literal(service)}`,
      `method: ${literal(method)}`,
      `request: ${identifiers.get(request.name)}`,
      `response: ${identifiers.get(response.name)}`,
      ...(stream ? [`stream: "${stream}"`] : []),
    ];
    const line = `${keyText(method)}: { ${parts.join(", ")} },`;
    return line.length <= LINE_WIDTH
      ? [line]
      : object(
          `${keyText(method)}: `,
          parts.map((part) => `${part},`),
          ",",
        );
  };
  return object(`export const ${identifiers.get(name)} = `, methods.flatMap(methodLines), " as const;");
}

function object(before: string, lines: string[], after: string): string[] {
  return lines.length === 0
    ? [`${before}{}${after}`]
    : [`${before}{`, ...lines.map((line) => `  ${line}`), `}${after}`];
}

function use({ imports }: Printing, name: string): string {
  imports.add(name);
  return name;
}
