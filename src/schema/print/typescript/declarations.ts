// Prints the constants that declare codecs, enums and services.
import { snakeCase } from "../../../codec/describe-fields.ts";
import { acceptsRun, isCodec, propertyOf, traitsOf } from "../../../codec/reflect.ts";
import type { Codec, Enumeration, FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import type { Service, ServiceMethod } from "../../service.ts";
import { braces } from "../lines.ts";
import { docComment } from "./docs.ts";
import type { ModuleScope } from "./module-scope.ts";
import { keyText, list, literal } from "./syntax.ts";

export function messageConstant(scope: ModuleScope, type: Codec, annotation = ""): string[] {
  const declarer = scope.library(traitsOf(type).messageSet ? "messageSet" : "message");
  // A oneof is printed at the position of its first member.
  const properties = [...groupBy(type.fields, propertyOf)].flatMap(([key, members]) => {
    const lines = members.map((field) => fieldLine(scope, field, type));
    return members[0].oneof === undefined ? lines : braces(`${keyText(key)}: ${scope.library("oneof")}(`, lines, "),");
  });
  const opening = `export const ${scope.nameOf(type)}${annotation} = ${declarer}(${literal(type.name)}, `;
  return braces(opening, properties, ");");
}

export function enumConstant(scope: ModuleScope, type: Enumeration): string[] {
  // An enum's values are members of the scope around it.
  const around = type.name.slice(0, type.name.lastIndexOf(".") + 1);
  const values = Object.entries(type.values).flatMap(([name, number]) => [
    ...docComment(scope.docs.of(around + name)),
    `${keyText(name)}: ${number},`,
  ]);
  const opening = `export const ${scope.nameOf(type)} = ${scope.library("enumeration")}(${literal(type.name)}, `;
  return braces(opening, values, type.closed ? ", { closed: true });" : ");");
}

export function serviceConstant(scope: ModuleScope, service: Service): string[] {
  const methods = service.methods.flatMap((method) => methodLines(scope, method));
  return braces(`export const ${scope.nameOf(service)} = `, methods, " as const;");
}

function methodLines(scope: ModuleScope, { service, method, request, response, stream }: ServiceMethod): string[] {
  const codecPart = (key: string, type: Codec): string =>
    scope.isReady(type) ? `${key}: ${scope.nameOf(type)}` : `get ${key}() { return ${scope.nameOf(type)}; }`;
  const parts = [
    `service: ${literal(service)}`,
    `method: ${literal(method)}`,
    codecPart("request", request),
    codecPart("response", response),
    // Even undefined is written, so that the type says that the method is unary.
    `stream: ${literal(stream)}`,
  ];
  return [...docComment(scope.docs.of(`${service}.${method}`)), ...list(`${keyText(method)}: `, parts, ",")];
}

function fieldLine(scope: ModuleScope, field: FieldInfo, parent: Codec): string {
  const { key, label, number, keyType, type, oneof } = field;
  const isPlain = label === "implicit" || (label === "optional" && (oneof !== undefined || isCodec(type)));
  const args = [number, keyType && `"${keyType}"`, typeText(scope, type), optionsText(field)].filter(Boolean);
  const note = scope.options.noteOn?.(field, parent);
  return `${keyText(key)}: ${scope.library(isPlain ? "field" : label)}(${args.join(", ")}),${note ? ` // ${note}` : ""}`;
}

/** A type that is declared later, as in a cycle, is named through a function. */
function typeText(scope: ModuleScope, type: FieldInfo["type"]): string {
  if (typeof type === "string") return `"${type}"`;
  return `${scope.isReady(type) ? "" : "() => "}${scope.nameOf(type)}`;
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
